import { migrate } from "@pgbarge/migrate"
import { layer } from "@pgbarge/pg"
import { queryOnce } from "../../servers/postgres.ts"
import type { Bench } from "../bench.ts"
import { count, markdownTable, type Result, withSpread } from "../report.ts"

const groupRows = 500

interface Shape {
  readonly rows: number
  readonly groups: number
  readonly isIndexed: boolean
}

/** The rows of the groups that move are spread through the table, among groups of one row. Gives the seconds taken. */
const timeMigration = async (url: string, { rows, groups, isIndexed }: Shape): Promise<number> => {
  const moved = groups * groupRows
  const step = Math.floor(rows / moved)
  await queryOnce(
    url,
    `DROP TABLE IF EXISTS tenants, tenants_relyt_massive_group, relyt_sys.tenants_relyt_routing CASCADE;
    CREATE TABLE tenants (id bigint PRIMARY KEY, group_id int, note text);
    INSERT INTO tenants
    SELECT n, CASE WHEN n % ${step} = 0 AND n / ${step} <= ${moved} THEN n / ${step} % ${groups} ELSE -n END,
      repeat('n', 70)
    FROM generate_series(1, ${rows}) n;
    ${isIndexed ? "CREATE INDEX ON tenants (group_id)" : ""}`,
  )
  await queryOnce(url, "VACUUM ANALYZE tenants")
  await queryOnce(url, "CHECKPOINT")
  const { seconds } = await migrate({ database: layer(url), tables: ["tenants"], setup: true, threshold: groupRows })
  const [found] = await queryOnce(
    url,
    "SELECT (SELECT count(*) FROM tenants) AS main, (SELECT count(*) FROM tenants_relyt_massive_group) AS auxiliary",
  )
  if (+found!.main !== rows - moved || +found!.auxiliary !== moved) throw new Error(`Left ${JSON.stringify(found)}`)
  return seconds
}

export const migration = async ({ url, rounds, scaled }: Bench): Promise<Result> => {
  const sizes = [
    [1_000_000, 100],
    [1_000_000, 1000],
    [2_000_000, 1000],
  ].map(([rows, groups]) => ({ rows: scaled(rows!), groups: scaled(groups!), times: [[], []] as Array<Array<number>> }))
  for (let round = 0; round < rounds; round++) {
    for (const size of sizes) {
      for (const [column, times] of size.times.entries())
        times.push(await timeMigration(url, { ...size, isIndexed: column === 0 }))
    }
  }
  await queryOnce(url, "DROP TABLE IF EXISTS tenants, tenants_relyt_massive_group CASCADE")
  const table = markdownTable(
    ["Rows in the table", `Groups of ${groupRows} rows moved`, "Seconds, with an index", "Seconds, with none"],
    sizes.map(({ rows, groups, times }) => [count(rows), count(groups), ...times.map((each) => withSpread(each))]),
  )
  return { tables: [table], targets: [] }
}
