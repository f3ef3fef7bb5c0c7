package org.adit.spark;

import org.apache.spark.api.java.JavaRDD;

/** A source in parts that can be read apart, and again. */
interface Partitions {
    /** One in each partition. For votes on types, columns whose type is settled may be left empty. */
    JavaRDD<Parser> parsers(boolean forVotes);
}
