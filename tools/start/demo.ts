import { join } from "node:path"
import { queryOnce } from "../servers/postgres.ts"

const file = join(import.meta.dirname, "../node_modules/vega-datasets/data/zipcodes.csv")

const createTable = `CREATE TABLE IF NOT EXISTS public.zipcodes (
  zip_code text PRIMARY KEY, latitude double precision, longitude double precision, city text, state text, county text)`

const newestCheckpoint = `SELECT process_id, pg_table, status, files_total, files_imported, error_records
FROM relyt_sys.relyt_loader_checkpoint ORDER BY start_time DESC LIMIT 1`

const question = `SELECT state, count(*)::int AS zip_codes, min(zip_code) AS first, sum(count(*)) OVER ()::int AS in_all
FROM zipcodes GROUP BY state ORDER BY zip_codes DESC LIMIT 5`

/** Loads the zip codes of the United States through the bucket and an external table. Resolves to the exit code. */
export const demo = async (
  url: string,
  bucket: string,
  pgbarge: (args: ReadonlyArray<string>) => Promise<number>,
): Promise<number> => {
  await queryOnce(url, createTable)
  const options = `--table public.zipcodes --storage s3://${bucket}/demo --strategy file_fdw --batch-size 10000`
  console.log(`\n$ pgbarge load zipcodes.csv ${options}`)
  const code = await pgbarge(["load", file, ...options.split(" ")])
  if (code !== 0) return code
  for (const sql of [newestCheckpoint, question]) {
    console.log(`\n${sql}`)
    console.table(await queryOnce(url, sql))
  }
  console.log(`\nRun any command against the same data, and the bucket s3://${bucket}, as in: npm start -- status`)
  return 0
}
