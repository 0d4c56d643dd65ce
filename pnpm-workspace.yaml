# The root is the only package: a `workspace:` dependency would break installs from a git URL.
packages: []
allowBuilds:
  esbuild: true
  node: true
  workerd: true
