import type { TestProject } from "vitest/node"
import { startCeph } from "../../tools/servers/ceph.ts"
import { startPostgres15 } from "../../tools/servers/debian-postgres.ts"
import { startPgBouncer } from "../../tools/servers/pgbouncer.ts"
import { prepareTemplate } from "../support/global-setup.ts"

declare module "vitest" {
  interface ProvidedContext {
    pgBouncerPort: number
  }
}

/** Here `createDatabase` gives Debian's PostgreSQL 15, and `createBucket` gives Ceph. */
export default async function setup(project: TestProject) {
  await using starting = new AsyncDisposableStack()
  const ceph = starting.adopt(await startCeph(), ({ stop }) => stop())
  const postgres = starting.adopt(await startPostgres15(), ({ stop }) => stop())
  const pgBouncer = starting.adopt(await startPgBouncer(postgres), ({ stop }) => stop())
  await prepareTemplate(postgres.url)
  project.provide("s3", ceph.address)
  project.provide("postgresUrl", postgres.url)
  project.provide("pgBouncerPort", pgBouncer.port)
  const running = starting.move()
  return () => running.disposeAsync()
}
