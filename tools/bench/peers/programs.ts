import { globSync, writeFileSync } from "node:fs"
import { run } from "../bench.ts"
import type { Workload } from "../workloads.ts"
import { upsertClause } from "./sql.ts"

// Debian's /usr/bin/psql is a Perl script, whose start shouldn't count against psql.
const psqlProgram = (): string => globSync("/usr/lib/postgresql/*/bin/psql")[0] ?? "psql"

const psql = (url: string, ...commands: ReadonlyArray<string>): Promise<string> =>
  run(psqlProgram(), "-X", "-1", "-v", "ON_ERROR_STOP=1", ...commands.flatMap((command) => ["-c", command]), url)

export const psqlCopy = (url: string, csv: string): Promise<string> =>
  psql(url, `\\copy target FROM '${csv}' CSV HEADER`)

/** It trusts the file to have no key twice, and so saves a sort. */
export const psqlMerge = (url: string, csv: string, workload: Workload): Promise<string> =>
  psql(
    url,
    "CREATE TEMPORARY TABLE staging (LIKE target)",
    `\\copy staging FROM '${csv}' CSV HEADER`,
    `INSERT INTO target SELECT * FROM staging ${upsertClause(workload)}`,
  )

export const pgloader = (url: string, csv: string): Promise<string> => {
  const into = url.replace(/\?.*/, "")
  const format = `skip header = 1, fields optionally enclosed by '"', fields terminated by ','`
  writeFileSync(`${csv}.load`, `LOAD CSV FROM '${csv}' INTO ${into} TARGET TABLE target WITH ${format};`)
  return run("pgloader", "--quiet", "--root-dir", `${csv}.pgloader`, `${csv}.load`)
}
