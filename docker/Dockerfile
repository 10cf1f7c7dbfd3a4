# After "mvn package", from the top folder:
#
#   docker build -f docker/Dockerfile -t latticework .
#   docker build -f docker/Dockerfile -t latticework-kubernetes --target kubernetes .

# For spark-submit to Kubernetes, which needs the entry point of Spark's own image, and its user.
ARG SPARK_IMAGE=apache/spark:4.3.0
FROM ${SPARK_IMAGE} AS kubernetes
COPY target/latticework.jar /opt/latticework/latticework.jar

FROM eclipse-temurin:17-jre
ARG VERSION=0.1.0
ADD target/latticework-${VERSION}.tar.gz /opt/
RUN ln -s /opt/latticework-${VERSION} /opt/latticework \
    && useradd --uid 10001 --create-home latticework \
    && install -d -o latticework /data
USER 10001
WORKDIR /data
ENTRYPOINT ["/opt/latticework/submit/latticework"]
CMD ["--help"]
