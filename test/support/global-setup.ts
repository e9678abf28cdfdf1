import type { TestProject } from "vitest/node"
import { queryOnce, startPostgres } from "../../tools/servers/postgres.ts"
import type { S3Address } from "../../tools/servers/s3-server.ts"
import { startS3rver } from "../../tools/servers/s3rver.ts"

declare module "vitest" {
  interface ProvidedContext {
    postgresUrl: string
    s3: S3Address
  }
}

/** `CREATE DATABASE` clones template1, so each test's database starts with this. */
export const prepareTemplate = (url: string) =>
  queryOnce(url.replace(/\/postgres$/, "/template1"), "CREATE EXTENSION file_fdw")

export default async function setup(project: TestProject) {
  const [postgres, s3] = await Promise.all([
    // Nothing crashes this server: tests of durability start their own.
    startPostgres({ settings: { fsync: "off", max_connections: 300 } }),
    startS3rver(),
  ])
  await prepareTemplate(postgres.url)
  project.provide("postgresUrl", postgres.url)
  project.provide("s3", s3.address)
  return () => Promise.all([postgres.stop(), s3.stop()]).then(() => {})
}
