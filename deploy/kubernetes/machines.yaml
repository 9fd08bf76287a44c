# The machines. The Secret sdm-machine and the ConfigMap sdm-config are yours to make: see docs/hosting.md.
apiVersion: v1
kind: Namespace
metadata:
  name: sdm-machines
  labels: { pod-security.kubernetes.io/enforce: restricted }
---
apiVersion: v1
kind: ServiceAccount
metadata: { name: sdm-machine, namespace: sdm-machines }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: sdm-machine, namespace: sdm-machines }
spec:
  # A machine opens no port, so it has no probe. One that cannot load its config exits before this is over.
  minReadySeconds: 30
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 100% }
  selector:
    matchLabels: { app.kubernetes.io/name: sdm-machine }
  template:
    metadata:
      labels: { app.kubernetes.io/name: sdm-machine }
    spec:
      serviceAccountName: sdm-machine
      enableServiceLinks: false
      # Longer than --grace, so that the machine can report the goals that it had to stop.
      terminationGracePeriodSeconds: 630
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: machine
          image: registry.example.com/open-sdm:0.1.0
          args:
            - start
            - --hub=http://sdm-hub.sdm:2866
            - --config=/etc/sdm/atomist.config.ts
            - --slots=4
            - --grace=600
          env:
            - name: SDM_API_KEY
              valueFrom: { secretKeyRef: { name: sdm-machine, key: SDM_API_KEY } }
            - { name: SDM_JOB_NAMESPACE, value: sdm-jobs }
            - { name: SDM_JOB_IMAGE, value: "registry.example.com/open-sdm:0.1.0" }
          resources:
            requests: { cpu: "1", memory: 2Gi }
            limits: { memory: 4Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: config, mountPath: /etc/sdm, readOnly: true }
            - { name: data, mountPath: /sdm/.sdm }
            - { name: home, mountPath: /home/node }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: config, configMap: { name: sdm-config } }
        - { name: data, emptyDir: {} }
        - { name: home, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: { name: sdm-machine, namespace: sdm-machines }
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: { app.kubernetes.io/name: sdm-machine }
---
# Without an adapter that serves the metric, there are always minReplicas machines.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata: { name: sdm-machine, namespace: sdm-machines }
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: sdm-machine }
  # Not none, since machines also plan goals.
  minReplicas: 2
  maxReplicas: 20
  metrics:
    - type: External
      external:
        metric: { name: sdm_goals_wanting_slots }
        # As --slots.
        target: { type: AverageValue, averageValue: "4" }
  behavior:
    scaleDown: { stabilizationWindowSeconds: 600 }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: no-ingress, namespace: sdm-machines }
spec:
  podSelector: {}
  policyTypes: [Ingress]
