import { spawn } from "node:child_process"
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { Readable } from "node:stream"
import { afterAll, onTestFinished, vi } from "vitest"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"

export const bin = join(import.meta.dirname, "../../packages/pgbarge/dist/bin.js")

type Env = Record<string, string | undefined>

export interface Ran {
  readonly code: number | null
  readonly stdout: string
  readonly stderr: string
  // biome-ignore lint/suspicious/noExplicitAny: whatever the command printed
  readonly json: any
}

const ran = (code: number | null, { stdout, stderr }: { stdout: string; stderr: string }): Ran => ({
  code,
  stdout,
  stderr,
  get json() {
    return JSON.parse(stdout)
  },
})

/** A string is split at its spaces; an array is taken as it is. */
type Args = string | ReadonlyArray<string>
const wordsOf = (args: Args) => (typeof args === "string" ? args.split(" ").filter(Boolean) : args)

export interface RunOptions {
  readonly env?: Env
  readonly stdin?: string | Buffer | AsyncIterable<Buffer>
}

/** Runs the command in this process, which is far quicker than a child. One call at a time. */
export const runCommand = async (args: Args, { env = {}, stdin = "" }: RunOptions = {}): Promise<Ran> => {
  const { main } = await import("../../packages/pgbarge/src/command/main.ts")
  const output = { stdout: "", stderr: "" }
  const spies = (["stdout", "stderr"] as const).map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((text) => {
      output[name] += text
      return true
    }),
  )
  const source = Readable.from(typeof stdin === "string" ? Buffer.from(stdin) : stdin)
  const input = vi.spyOn(process, "stdin", "get").mockReturnValue(source)
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value)
  try {
    return ran(await main(wordsOf(args)), output)
  } finally {
    for (const spy of [...spies, input]) spy.mockRestore()
    vi.unstubAllEnvs()
  }
}

/** The built command in a process of its own, which is killed if it outlives the test. */
export const startCommand = (args: Args, env: Env = {}, nodeFlags: ReadonlyArray<string> = []) => {
  const child = spawn(process.execPath, [...nodeFlags, bin, ...wordsOf(args)], { env: { ...process.env, ...env } })
  onTestFinished(() => void child.kill("SIGKILL"))
  const output = { stdout: "", stderr: "" }
  for (const name of ["stdout", "stderr"] as const)
    child[name].setEncoding("utf8").on("data", (text) => (output[name] += text))
  child.stdin.on("error", () => {})
  return { child, ended: new Promise<Ran>((resolve) => child.on("close", (code) => resolve(ran(code, output)))) }
}

/** Await at the top of a file: a database, a bucket and an empty working folder, with the command aimed at them. */
export const commandForFile = async () => {
  const [db, bucket] = await Promise.all([databaseForFile(), createBucket()])
  const [before, folder] = [process.cwd(), mkdtempSync(join(tmpdir(), "pgbarge-command-"))]
  process.chdir(folder)
  afterAll(() => {
    process.chdir(before)
    rmSync(folder, { recursive: true })
  })
  const env = { ...bucket.env, DATABASE_URL: db.url, NO_COLOR: "1" }
  let tables = 0
  return {
    db,
    bucket,
    env,
    pgbarge: (args: Args, options: RunOptions = {}) =>
      runCommand(args, { ...options, env: { ...env, ...options.env } }),
    start: (args: Args, nodeFlags?: ReadonlyArray<string>) => startCommand(args, env, nodeFlags),
    file: (name: string, content: string | Uint8Array) => {
      writeFileSync(name, content)
      return name
    },
    newTable: async (columns = "id int primary key, name text") => {
      const name = `t${++tables}`
      await db.query(`CREATE TABLE ${name} (${columns})`)
      return name
    },
    /** Each row as the server writes it, such as `(1,a)`. */
    rowsOf: async (table: string) =>
      (await db.query(`SELECT t::text AS "row" FROM ${table} t ORDER BY t`)).map(({ row }) => row),
  }
}

/** `id,name` for the ids `from` to `to`. A bad id is written so that it is no integer. */
export const lines = (from: number, to: number, bad: ReadonlyArray<number> = []) =>
  Array.from({ length: to - from + 1 }, (_, index) => from + index)
    .map((id) => `${bad.includes(id) ? "x" : ""}${id},n${id}\n`)
    .join("")

export const csv = (rows: number, bad?: ReadonlyArray<number>) => `id,name\n${lines(1, rows, bad)}`

/** What `rowsOf` gives once `csv(rows, bad)` is loaded. */
export const loadedRows = (rows: number, bad: ReadonlyArray<number> = []) =>
  lines(1, rows, bad)
    .split("\n")
    .filter((line) => /^\d/.test(line))
    .map((line) => `(${line})`)
