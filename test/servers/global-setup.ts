import type { TestProject } from "vitest/node"
import { startCeph } from "../../tools/servers/ceph.ts"
import { installFromCondaForge } from "../../tools/servers/conda-forge.ts"
import { startMinio } from "../../tools/servers/minio.ts"
import { startPgBouncer } from "../../tools/servers/pgbouncer.ts"
import { startPostgres } from "../../tools/servers/postgres.ts"
import { ensureInstalled } from "../../tools/servers/system-packages.ts"
import { prepareTemplate } from "../support/global-setup.ts"

declare module "vitest" {
  interface ProvidedContext {
    store: keyof typeof stores
    postgresVersion: keyof typeof installations
    pgBouncerPort: number
  }
}

const stores = { Ceph: startCeph, MinIO: startMinio }

const installations = {
  // This build reads its time zones from tzdata, but doesn't depend on it.
  12: () => installFromCondaForge("postgresql=12", "tzdata"),
  15: () => {
    // Now, since installing the plug-in later could upgrade the server's libraries while it runs.
    const programs = ["bin/postgres", "lib/wal2json.so"].map((path) => `/usr/lib/postgresql/15/${path}`)
    ensureInstalled(programs, ["postgresql-15", "postgresql-15-wal2json"])
    return "/usr/lib/postgresql/15"
  },
}

/** Here `createDatabase` and `createBucket` use the servers that the project names. */
export default async function setup(project: TestProject) {
  const { store, postgresVersion } = project.getProvidedContext()
  await using starting = new AsyncDisposableStack()
  const s3 = starting.adopt(await stores[store](), ({ stop }) => stop())
  const installation = await installations[postgresVersion]()
  const postgres = starting.adopt(await startPostgres({ installation }), ({ stop }) => stop())
  const pgBouncer = starting.adopt(await startPgBouncer(postgres), ({ stop }) => stop())
  await prepareTemplate(postgres.url)
  project.provide("s3", s3.address)
  project.provide("postgresUrl", postgres.url)
  project.provide("pgBouncerPort", pgBouncer.port)
  const running = starting.move()
  return () => running.disposeAsync()
}
