#!/usr/bin/env bash
# A command on YARN, with the driver in the cluster. Every node needs Java 17, and every path, the
# recipe's too, must be a URI. A second attempt goes on where the first one ended.
#
#   yarn.sh run hdfs:///asr/recipe.conf --out hdfs:///asr/run
set -euo pipefail

exec "$SPARK_HOME/bin/spark-submit" \
  --master yarn --deploy-mode cluster --conf spark.yarn.maxAppAttempts=2 \
  --num-executors "${EXECUTORS:-8}" --executor-cores 4 \
  --driver-memory "${DRIVER_MEMORY:-4g}" --executor-memory "${EXECUTOR_MEMORY:-8g}" \
  --conf spark.driver.extraJavaOptions=--add-modules=jdk.incubator.vector \
  --conf spark.executor.extraJavaOptions=--add-modules=jdk.incubator.vector \
  --class org.latticework.cli.Main "${JAR:-lib/latticework.jar}" "$@"
