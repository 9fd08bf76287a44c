# The hubs. The Secret sdm-hub is yours to make: see docs/hosting.md.
apiVersion: v1
kind: Namespace
metadata:
  name: sdm
  labels: { pod-security.kubernetes.io/enforce: restricted }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: sdm-hub, namespace: sdm }
spec:
  replicas: 2
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  selector:
    matchLabels: { app.kubernetes.io/name: sdm-hub }
  template:
    metadata:
      labels: { app.kubernetes.io/name: sdm-hub }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: sdm-hub }
      containers:
        - name: hub
          image: registry.example.com/open-sdm:0.1.0
          # Requests keep coming until every proxy has heard that the Pod is going.
          args: [hub, --host=0.0.0.0, --drain=10]
          envFrom:
            - secretRef: { name: sdm-hub }
          env:
            # Named, so that a Pod does not start without them: each hub would keep its own, and lose it.
            - name: SDM_API_KEY
              valueFrom: { secretKeyRef: { name: sdm-hub, key: SDM_API_KEY } }
            - name: SDM_DATABASE_URL
              valueFrom: { secretKeyRef: { name: sdm-hub, key: SDM_DATABASE_URL } }
            - name: SDM_S3_URL
              valueFrom: { secretKeyRef: { name: sdm-hub, key: SDM_S3_URL } }
          ports:
            - { name: http, containerPort: 2866 }
          # A hub listens once the database is migrated.
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 2
            failureThreshold: 300
          # This one does not ask the database, so an outage of that restarts no hub.
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /health, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /sdm/.sdm }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: data, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
---
apiVersion: v1
kind: Service
metadata: { name: sdm-hub, namespace: sdm }
spec:
  selector: { app.kubernetes.io/name: sdm-hub }
  ports:
    - { name: http, port: 2866, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: { name: sdm-hub, namespace: sdm }
spec:
  maxUnavailable: 1
  # No hub is ready while the database is down, which must not block the drain of a node.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: { app.kubernetes.io/name: sdm-hub }
---
# Its controller must do what deploy/nginx.conf does.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata: { name: sdm-hub, namespace: sdm }
spec:
  tls:
    - { hosts: [sdm.example.com], secretName: sdm-tls }
  rules:
    - host: sdm.example.com
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: { name: sdm-hub, port: { name: http } }
