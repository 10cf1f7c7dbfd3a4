# A Spark master and two workers that share one volume. After "mvn package", from the top folder:
#
#   docker compose -f docker/compose.yaml up -d --build
#   docker compose -f docker/compose.yaml run --rm --use-aliases driver
name: latticework

x-image: &image
  image: latticework
  pull_policy: never
  volumes: ["data:/data"]

x-worker: &worker
  <<: *image
  entrypoint: [/opt/latticework/submit/spark-daemon]
  command: [worker, "spark://master:7077", --cores, "2", --memory, 2g, --work-dir, /tmp/worker]
  depends_on: [master]

services:
  master:
    <<: *image
    build: {context: .., dockerfile: docker/Dockerfile}
    entrypoint: [/opt/latticework/submit/spark-daemon]
    command: [master, --host, master]
    ports: ["127.0.0.1:8080:8080"]
  worker-1: *worker
  worker-2: *worker
  driver:
    <<: *image
    profiles: [driver]
    environment:
      LATTICEWORK_SPARK_OPTS: --conf spark.driver.host=driver
    command: [run, /opt/latticework/conf/sample.conf, --master, "spark://master:7077", --out, /data/sample]

volumes:
  data:
