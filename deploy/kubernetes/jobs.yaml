# Where container goals run. Whoever may create a Job can mount any Secret of its namespace, so keep none here.
apiVersion: v1
kind: Namespace
metadata:
  name: sdm-jobs
  # Images may run as root, but get nothing of the node's, such as a hostPath.
  labels: { pod-security.kubernetes.io/enforce: baseline }
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata: { name: sdm-machine, namespace: sdm-jobs }
rules:
  - { apiGroups: [batch], resources: [jobs], verbs: [create, delete] }
  - { apiGroups: [""], resources: [secrets], verbs: [create] }
  - { apiGroups: [""], resources: [pods], verbs: [list, watch] }
  - { apiGroups: [""], resources: [pods/log], verbs: [get] }
  - { apiGroups: [""], resources: [events], verbs: [list] }
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata: { name: sdm-machine, namespace: sdm-jobs }
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: Role, name: sdm-machine }
subjects: [{ kind: ServiceAccount, name: sdm-machine, namespace: sdm-machines }]
---
# One goal cannot reach another's sidecars.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: no-ingress, namespace: sdm-jobs }
spec:
  podSelector: {}
  policyTypes: [Ingress]
