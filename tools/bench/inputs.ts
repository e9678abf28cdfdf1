import { createHash } from "node:crypto"
import {
  createWriteStream,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from "node:fs"
import { join } from "node:path"
import { pipeline } from "node:stream/promises"
import { installFromCondaForge } from "../servers/conda-forge.ts"
import { root } from "../workspace.ts"
import { run } from "./bench.ts"
import { csvChunks } from "./csv.ts"
import { duckdb } from "./peers/programs.ts"
import { generate, type Row, type Workload } from "./workloads.ts"

export const benchFolder = join(root, ".local/bench")

// Inputs are kept from run to run, until the code that makes them changes.
const recipe = createHash("sha256")
for (const name of ["workloads.ts", "csv.ts", "inputs.ts"]) recipe.update(readFileSync(join(import.meta.dirname, name)))
const folder = join(benchFolder, `inputs-${recipe.digest("hex").slice(0, 8)}`)

/** Gives the path of a file or a folder, which gets its name only when it is whole. */
export const madeOnce = async (name: string, make: (path: string) => Promise<unknown>): Promise<string> => {
  const [path, partial] = [join(folder, name), join(folder, `partial-${name}`)]
  if (existsSync(path)) return path
  mkdirSync(folder, { recursive: true })
  rmSync(partial, { recursive: true, force: true })
  await make(partial)
  renameSync(partial, path)
  return path
}

function* csvWithHeader({ columns }: Workload, rows: Iterable<Row>): Generator<Buffer> {
  yield Buffer.from(`${Object.keys(columns)}\n`)
  yield* csvChunks(rows, Object.keys(columns))
}

function* jsonLines(rows: Iterable<Row>): Generator<string> {
  for (const row of rows) yield `${JSON.stringify(row)}\n`
}

const written = (name: string, chunks: Iterable<Buffer | string>): Promise<string> =>
  madeOnce(name, (path) => pipeline(chunks, createWriteStream(path, { flush: true, highWaterMark: 1 << 20 })))

export const csvOf = (workload: Workload, count: number): Promise<string> =>
  written(`${workload.name}-${count}.csv`, csvWithHeader(workload, generate(workload.row, count)))

export const jsonLinesOf = (workload: Workload, count: number): Promise<string> =>
  written(`${workload.name}-${count}.jsonl`, jsonLines(generate(workload.row, count)))

/** With DuckDB's defaults. */
export const parquetOf = (workload: Workload, count: number): Promise<string> =>
  madeOnce(`${workload.name}-${count}.parquet`, async (path) => {
    const columns = Object.entries(workload.columns).map(([name, type]) => `'${name}': '${type}'`)
    const rows = `FROM read_csv('${await csvOf(workload, count)}', header = true, columns = {${columns}})`
    await run(...duckdb(`COPY (${rows}) TO '${path}' (FORMAT parquet)`))
  })

/** With pyarrow's defaults, which put a million rows in one group. */
export const oneRowGroupOf = (workload: Workload, count: number): Promise<string> =>
  madeOnce(`${workload.name}-${count}-pyarrow.parquet`, async (path) => {
    const program = [
      "import sys, pyarrow.csv, pyarrow.parquet as parquet",
      "parquet.write_table(pyarrow.csv.read_csv(sys.argv[1]), sys.argv[2])",
      "assert parquet.read_metadata(sys.argv[2]).num_row_groups == 1",
    ]
    const python = join(installFromCondaForge("pyarrow"), "bin/python")
    await run(python, "-c", program.join("\n"), await csvOf(workload, count), path)
  })

/** It is dated in the past, or a feed would wait to see whether it is still growing. */
export const writeSmallCsv = (path: string, workload: Workload, first: number, last: number): void => {
  writeFileSync(path, Buffer.concat([...csvWithHeader(workload, generate(workload.row, last, first))]))
  utimesSync(path, new Date("2020-01-01"), new Date("2020-01-01"))
}

export const csvFolderOf = (workload: Workload, files: number, rowsEach: number): Promise<string> =>
  madeOnce(`${workload.name}-${files}-files-of-${rowsEach}`, async (path) => {
    mkdirSync(path)
    for (let n = 0; n < files; n++) {
      writeSmallCsv(join(path, `${`${n}`.padStart(6, "0")}.csv`), workload, n * rowsEach + 1, (n + 1) * rowsEach)
    }
  })
