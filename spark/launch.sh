# Starts a driver with the Spark that Maven has fetched. The caller has sourced scripts/launch.sh.

# Runs on a folder of jars before it is put in place.
finish_build() {
  local folder=$1
  rm -f "$folder"/adit-{protocol,client,server,spark}-[0-9]*.jar
  cp "$root/spark/target/launcher/submit/adit-spark.jar" "$folder"
  # With these it is a home for local-cluster's executors.
  ln -s . "$folder/jars"
  touch "$folder/RELEASE"
}

launch_on_spark() {
  local jdk last=${1##* }
  find_jdk
  build_options=(--activate-profiles spark)
  java_options=("@$root/spark/java.options")
  [[ -n ${ADIT_DEBUG:-} ]] || java_options+=("-Dlog4j2.configurationFile=$root/spark/quiet.properties")
  if [[ " $* " != *\ --master* || " $* " == *\ --master[\ =]local* ]]; then
    export SPARK_LOCAL_IP=127.0.0.1 SPARK_HOME=$root/target/run-${last//\//-} SPARK_SCALA_VERSION=2.13 JAVA_HOME=$jdk
  fi
  launch "$@"
}
