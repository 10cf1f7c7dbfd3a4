# Retrains every night in one pod, in local mode. The image is that of docker/Dockerfile.
apiVersion: batch/v1
kind: CronJob
metadata:
  name: latticework-retrain
spec:
  schedule: "30 2 * * *"
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 2
      podFailurePolicy:
        rules: # bad input is not worth another try
          - action: FailJob
            onExitCodes: {operator: In, values: [2]}
      template:
        spec:
          restartPolicy: Never
          securityContext: {runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001}
          containers:
            - name: retrain
              image: latticework
              args: [retrain, --from=/data/first, --train=/data/corpus, --out=/data/models]
              resources:
                requests: {cpu: "8", memory: 16Gi}
                limits: {memory: 16Gi}
              volumeMounts:
                - {name: data, mountPath: /data}
          volumes:
            - name: data
              persistentVolumeClaim: {claimName: asr}
