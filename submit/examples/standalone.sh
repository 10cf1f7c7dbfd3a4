#!/usr/bin/env bash
# A command on a Spark standalone cluster, with the driver here:
#
#   MASTER=spark://master:7077 standalone.sh run hdfs://name:8020/asr/recipe.conf
set -euo pipefail

# The second option is for Spark 3.5 with --deploy-mode cluster, which leaves it out itself.
driver="--add-modules=jdk.incubator.vector --add-opens=java.base/sun.nio.ch=ALL-UNNAMED"
exec "$SPARK_HOME/bin/spark-submit" \
  --master "${MASTER:?Set MASTER to the URL of the master}" \
  --driver-memory "${DRIVER_MEMORY:-4g}" --executor-memory "${EXECUTOR_MEMORY:-8g}" \
  --conf "spark.driver.extraJavaOptions=$driver" \
  --conf spark.executor.extraJavaOptions=--add-modules=jdk.incubator.vector \
  --class org.latticework.cli.Main "${JAR:-lib/latticework.jar}" "$@"
