// npm start [-- ARGUMENT…]: runs pgbarge, or else the demo, against local servers whose data stays in .local/.
import { spawn } from "node:child_process"
import { once } from "node:events"
import { rmSync } from "node:fs"
import { join } from "node:path"
import { startLocalS3 } from "../servers/local-s3.ts"
import { queryOnce, startPostgres } from "../servers/postgres.ts"
import { awsEnv } from "../servers/s3-server.ts"
import { makeScratchFolder } from "../servers/server-user.ts"
import { root } from "../workspace.ts"
import { demo } from "./demo.ts"
import { fetchArguments } from "./fetch-command.ts"

const bucket = "pgbarge"
const data = join(root, ".local/data")

const main = async (args: ReadonlyArray<string>): Promise<number> => {
  await using cleanUp = new AsyncDisposableStack()
  const scratch = cleanUp.adopt(makeScratchFolder("start"), (folder) => rmSync(folder, { recursive: true }))
  const postgres = cleanUp.adopt(await startPostgres({ directory: join(data, "postgres"), oldest: 12 }), ({ stop }) =>
    stop(),
  )
  const s3 = cleanUp.adopt(await startLocalS3({ directory: join(data, "s3"), buckets: [bucket] }), ({ stop }) => stop())
  await queryOnce(postgres.url, "CREATE EXTENSION IF NOT EXISTS file_fdw")
  console.error(`PostgreSQL is at 127.0.0.1:${postgres.port}, and S3 at ${s3.address.endpoint}`)

  // The user's own PGSSLMODE and the like are meant for another server.
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^PG(?!BARGE)/.test(name)))
  const env = { ...inherited, ...awsEnv(s3.address), DATABASE_URL: postgres.url }

  const pgbarge = async (given: ReadonlyArray<string>): Promise<number> => {
    const has = (word: RegExp): boolean => given.some((argument) => word.test(argument))
    const fetching = has(/^(--strategy=)?file_fdw$/) && !has(/^--fetch-command/) ? fetchArguments(scratch) : []
    const command = [join(root, "packages/pgbarge/dist/bin.js"), ...given, ...fetching]
    // npm runs scripts in the root, but the user's paths start where they typed.
    const child = spawn(process.execPath, command, { cwd: process.env.INIT_CWD, env, stdio: "inherit" })
    // The terminal sends Ctrl-C to the command too; the servers stay up while it stops.
    process.on("SIGINT", () => {}).on("SIGTERM", () => child.kill("SIGTERM"))
    const [code] = await once(child, "exit")
    return code ?? 1
  }
  return await (args.length > 0 ? pgbarge(args) : demo(postgres.url, bucket, pgbarge))
}

process.exitCode = await main(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message)
  return 1
})
