import { join } from "node:path"
import { type CreateLoaderOptions, createLoader } from "pgbarge"
import { root } from "../workspace.ts"
import { run } from "./bench.ts"
import type { Account } from "./race.ts"
import type { Row, Workload } from "./workloads.ts"

/** A checkout's command. */
export const commandIn = (checkout = root): string => join(checkout, "packages/pgbarge/dist/bin.js")

export const script = (name: string): string => join(import.meta.dirname, "processes", name)

export const node = (...args: ReadonlyArray<string>): Promise<string> => run(process.execPath, ...args)

/** Node's arguments for `pgbarge load`. */
export const loading = (
  url: string,
  file: string,
  flags: ReadonlyArray<string> = [],
  checkout = root,
): Array<string> => [commandIn(checkout), ...["load", file, "--table", "target", "--url", url, ...flags]]

const accountOf = async (...args: ReadonlyArray<string>): Promise<Account> =>
  JSON.parse((await node("--expose-gc", ...args)).trim().split("\n").at(-1)!) as Account

/** Runs Node with those arguments, and watches its memory and its event loop. */
export const probed = (...args: ReadonlyArray<string>): Promise<Account> =>
  accountOf("--import", script("probe.mjs"), ...args)

export const loadObjectsAfresh = (url: string, { name }: Workload, count: number, checkout = root): Promise<Account> =>
  accountOf(script("objects.ts"), join(checkout, "packages/pgbarge/dist/index.js"), url, name, `${count}`)

/** With default options, but for those given. */
export const loadObjects = async (
  url: string,
  rows: Iterable<Row>,
  options: Partial<CreateLoaderOptions<Row>> = {},
): Promise<void> => {
  await using loader = await createLoader<Row>({ database: url, table: "target", ...options })
  await loader.insert(rows)
}
