/** Runs Adit's miners over a Spark Dataset. {@link org.adit.spark.AditSpark} is the API. */
@NullMarked
package org.adit.spark;

import org.jspecify.annotations.NullMarked;
