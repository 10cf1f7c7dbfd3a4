"""Retrains every night. It needs Airflow's Spark provider, and a connection named spark_default."""

from datetime import datetime, timedelta

from airflow import DAG
from airflow.providers.apache.spark.operators.spark_submit import SparkSubmitOperator

VECTOR = "--add-modules=jdk.incubator.vector"

with DAG(
    "latticework_retrain",
    schedule="30 2 * * *",
    start_date=datetime(2026, 1, 1),
    catchup=False,
    max_active_runs=1,
):
    SparkSubmitOperator(
        task_id="retrain",
        conn_id="spark_default",
        application="/opt/latticework/lib/latticework.jar",
        java_class="org.latticework.cli.Main",
        application_args=[
            "retrain",
            "--from=hdfs:///asr/first",
            "--train=hdfs:///asr/corpus",
            "--out=hdfs:///asr/models",
        ],
        conf={"spark.driver.extraJavaOptions": VECTOR, "spark.executor.extraJavaOptions": VECTOR},
        retries=2,  # a retry goes on from what was last committed
        retry_delay=timedelta(minutes=10),
    )
