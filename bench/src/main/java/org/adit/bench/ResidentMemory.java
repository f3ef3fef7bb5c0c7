package org.adit.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The most memory that a process has had in RAM, as Linux tells it. Both figures are 0 on other systems.
 *
 * <p>A limit on the heap says little about this, because Adit maps its columns and keeps its working memory off the
 * heap.
 *
 * @param totalMb the peak of all resident pages, with those of mapped files, which the system takes back when it is
 *     short of memory
 * @param anonymousMb the highest reading of the pages that no file backs: the heap, the JVM and native buffers
 */
record ResidentMemory(long totalMb, long anonymousMb) {
    private static final ResidentMemory NONE = new ResidentMemory(0, 0);
    private static final long MILLISECONDS_BETWEEN_READINGS = 20;

    /** Takes one reading. A process that has ended has nothing resident. */
    static ResidentMemory of(ProcessHandle process) {
        try {
            String status = Files.readString(Path.of("/proc", Long.toString(process.pid()), "status"));
            return new ResidentMemory(megabytes(status, "VmHWM"), megabytes(status, "RssAnon"));
        } catch (IOException ended) {
            return NONE;
        }
    }

    /** Takes readings until the process ends, because the system forgets its figures then. */
    static ResidentMemory peakOf(ProcessHandle process) throws InterruptedException {
        ResidentMemory peak = NONE;
        while (process.isAlive()) {
            ResidentMemory now = of(process);
            peak = new ResidentMemory(Math.max(peak.totalMb, now.totalMb), Math.max(peak.anonymousMb, now.anonymousMb));
            Thread.sleep(MILLISECONDS_BETWEEN_READINGS);
        }
        return peak;
    }

    private static long megabytes(String status, String field) {
        Matcher kilobytes = Pattern.compile(field + ":\\s*(\\d+) kB").matcher(status);
        return kilobytes.find() ? Long.parseLong(kilobytes.group(1)) >> 10 : 0;
    }
}
