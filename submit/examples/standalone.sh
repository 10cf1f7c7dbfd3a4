#!/usr/bin/env bash
# A command on a Spark standalone cluster, with the driver here:
#
#   MASTER=spark://master:7077 standalone.sh run hdfs://name:8020/asr/recipe.conf
set -euo pipefail

exec "$SPARK_HOME/bin/spark-submit" \
  --master "${MASTER:?Set MASTER to the URL of the master}" \
  --driver-memory "${DRIVER_MEMORY:-4g}" --executor-memory "${EXECUTOR_MEMORY:-8g}" \
  --conf spark.driver.extraJavaOptions=--add-modules=jdk.incubator.vector \
  --conf spark.executor.extraJavaOptions=--add-modules=jdk.incubator.vector \
  --class org.latticework.cli.Main "${JAR:-lib/latticework.jar}" "$@"
