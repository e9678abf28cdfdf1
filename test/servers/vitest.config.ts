import { longSuites, suite } from "../../vitest.config.ts"

const on = (store: "Ceph" | "MinIO", postgresVersion: 12 | 15, include: string[]) =>
  suite({
    name: `${store}, PostgreSQL ${postgresVersion}`,
    provide: { store, postgresVersion },
    include,
    globalSetup: ["test/servers/global-setup.ts"],
  })

export default suite({
  projects: [
    on("Ceph", 15, ["test/servers/*.test.ts"]),
    on("MinIO", 12, ["test/servers/{load,sql,storage}.test.ts"]),
    suite({ name: "Long suites", include: longSuites, globalSetup: ["test/support/global-setup.ts"] }),
  ],
  maxWorkers: "100%",
})
