#!/usr/bin/env bash
# A command on Kubernetes, with the driver in a pod. IMAGE is the target "kubernetes" of
# docker/Dockerfile, with the connector of your object store added.
#
#   API=https://cluster:6443 IMAGE=latticework-kubernetes kubernetes.sh run s3a://asr/recipe.conf
set -euo pipefail

exec "$SPARK_HOME/bin/spark-submit" \
  --master "k8s://${API:?Set API to the URL of the API server}" --deploy-mode cluster \
  --conf "spark.kubernetes.container.image=${IMAGE:?Set IMAGE}" \
  --conf "spark.kubernetes.authenticate.driver.serviceAccountName=${ACCOUNT:-spark}" \
  --conf "spark.executor.instances=${EXECUTORS:-8}" --conf spark.executor.cores=4 \
  --driver-memory "${DRIVER_MEMORY:-4g}" --executor-memory "${EXECUTOR_MEMORY:-8g}" \
  --conf spark.driver.extraJavaOptions=--add-modules=jdk.incubator.vector \
  --conf spark.executor.extraJavaOptions=--add-modules=jdk.incubator.vector \
  --class org.latticework.cli.Main local:///opt/latticework/latticework.jar "$@"
