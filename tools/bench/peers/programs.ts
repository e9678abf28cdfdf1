import { globSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { installFromCondaForge } from "../../servers/conda-forge.ts"
import { run } from "../bench.ts"
import { definitionsOf, type Workload } from "../workloads.ts"
import { upsertClause } from "./sql.ts"

// Debian's /usr/bin/psql is a Perl script, whose start shouldn't count against psql.
const psqlProgram = (): string => globSync("/usr/lib/postgresql/*/bin/psql")[0] ?? "psql"

export const psql = (url: string, ...commands: ReadonlyArray<string>): Promise<string> =>
  run(psqlProgram(), "-X", "-1", "-v", "ON_ERROR_STOP=1", ...commands.flatMap((command) => ["-c", command]), url)

export const copyCommand = (table: string, csv: string): string => `\\copy ${table} FROM '${csv}' CSV HEADER`

export const psqlCopy = (url: string, csv: string): Promise<string> => psql(url, copyCommand("target", csv))

/** It trusts the file to have no key twice, and so saves a sort. */
export const psqlMerge = (url: string, csv: string, workload: Workload): Promise<string> =>
  psql(
    url,
    "CREATE TEMPORARY TABLE staging (LIKE target)",
    copyCommand("staging", csv),
    `INSERT INTO target SELECT * FROM staging ${upsertClause(workload)}`,
  )

/** Keeps the last change of each key, with memory enough to sort them, and applies those in two statements. */
export const psqlChanges = (url: string, csv: string, changes: Workload, table: Workload): Promise<string> =>
  psql(
    url,
    "SET work_mem = '256MB'; SET temp_buffers = '512MB'",
    `CREATE TEMPORARY TABLE staging (n bigserial, ${definitionsOf(changes)})`,
    copyCommand(`staging (${Object.keys(changes.columns)})`, csv),
    "CREATE TEMPORARY TABLE latest AS SELECT DISTINCT ON (id) * FROM staging ORDER BY id, n DESC",
    "ANALYZE latest (id, op)",
    "DELETE FROM target USING latest WHERE target.id = latest.id AND op = 'D'",
    `INSERT INTO target SELECT ${Object.keys(table.columns)} FROM latest WHERE op <> 'D' ${upsertClause(table)}`,
  )

/** The program and its arguments. It reads no settings of the user's, and downloads no extension. */
export const duckdb = (sql: string): [string, ...Array<string>] => [
  join(installFromCondaForge("duckdb-cli"), "bin/duckdb"),
  ...["-init", "/dev/null", "-bail", "-c", `SET autoinstall_known_extensions = false; ${sql}`],
]

export const duckdbPipe = (url: string, file: string): Promise<string> => {
  const pipe = `"\${@:3}" | "$1" -X -c '\\copy target FROM pstdin CSV HEADER' "$2"`
  const reader = duckdb(`COPY (FROM '${file}') TO '/dev/stdout' (FORMAT csv)`)
  return run("bash", "-o", "pipefail", "-c", pipe, "pipe", psqlProgram(), url, ...reader)
}

export const pgloader = (url: string, csv: string): Promise<string> => {
  const into = url.replace(/\?.*/, "")
  const format = `skip header = 1, fields optionally enclosed by '"', fields terminated by ','`
  writeFileSync(`${csv}.load`, `LOAD CSV FROM '${csv}' INTO ${into} TARGET TABLE target WITH ${format};`)
  return run("pgloader", "--quiet", "--root-dir", `${csv}.pgloader`, `${csv}.load`)
}
