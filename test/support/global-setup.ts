import type { TestProject } from "vitest/node"
import { startLocalS3 } from "../../tools/servers/local-s3.ts"
import { queryOnce, startPostgres } from "../../tools/servers/postgres.ts"
import type { S3Address } from "../../tools/servers/s3-server.ts"

declare module "vitest" {
  interface ProvidedContext {
    postgresUrl: string
    s3: S3Address
  }
}

/** `CREATE DATABASE` clones template1, so each test's database starts with this. */
export const prepareTemplate = (url: string) =>
  queryOnce(url.replace(/\/postgres$/, "/template1"), "CREATE EXTENSION file_fdw")

const startTestPostgres = async () => {
  // Nothing crashes this server: tests of durability start their own.
  const server = await startPostgres({ settings: { fsync: "off", max_connections: 300 } })
  await prepareTemplate(server.url)
  return server
}

const givenPostgres = async (url: string) => {
  await queryOnce(url, "SELECT 1").catch((error) => {
    throw new Error(`Can't use the server of PGBARGE_TEST_DATABASE_URL: ${error.message || error.code}`)
  })
  return { url, stop: async () => {} }
}

export default async function setup(project: TestProject) {
  const url = process.env.PGBARGE_TEST_DATABASE_URL
  await using starting = new AsyncDisposableStack()
  const postgres = starting.adopt(await (url ? givenPostgres(url) : startTestPostgres()), ({ stop }) => stop())
  const s3 = starting.adopt(await startLocalS3(), ({ stop }) => stop())
  project.provide("postgresUrl", postgres.url)
  project.provide("s3", s3.address)
  const running = starting.move()
  return () => running.disposeAsync()
}
