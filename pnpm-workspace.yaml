packages:
  - packages/*
  - test
  - tools

onlyBuiltDependencies:
  - esbuild
