package org.adit.bench;

import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/** The jobs of some work, and the bytes that they send. */
final class Traffic extends SparkListener {
    long jobs;
    long resultBytes;
    long shuffledBytes;

    static Traffic of(SparkContext spark, Runnable work) throws TimeoutException {
        Traffic traffic = new Traffic();
        spark.listenerBus().waitUntilEmpty();
        spark.addSparkListener(traffic);
        work.run();
        spark.listenerBus().waitUntilEmpty();
        spark.removeSparkListener(traffic);
        return traffic;
    }

    @Override
    public void onJobStart(SparkListenerJobStart start) {
        jobs++;
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd end) {
        resultBytes += end.taskMetrics().resultSize();
        shuffledBytes += end.taskMetrics().shuffleWriteMetrics().bytesWritten();
    }
}
