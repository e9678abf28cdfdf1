import { migrate } from "@pgbarge/migrate"
import * as pg from "@pgbarge/pg"

export const auxiliaryOf = (name) => `${name}_relyt_massive_group`
export const listOf = (name) => `relyt_sys.${name}_relyt_routing`

export const migrateOn = (db, options) => migrate({ database: pg.layer(db.url), ...options })

/** Makes the table `name (id, group_id, note)`, with as many rows of each group as `sizes` says, and sets routing up. */
export const routedTable = async (db, name, sizes = {}) => {
  await db.query(`CREATE TABLE ${name} (id serial PRIMARY KEY, group_id int, note text)`)
  for (const [group, size] of Object.entries(sizes)) {
    await db.query(`INSERT INTO ${name} (group_id, note) SELECT ${group}, 'n' || n FROM generate_series(1, ${size}) n`)
  }
  await migrateOn(db, { tables: [name], setup: true })
}

/** Each table's row count by group, and the listed groups. */
export const placesOf = async (db, name) => {
  const counts = async (table) =>
    Object.fromEntries(
      (await db.query(`SELECT group_id, count(*)::int FROM ${table} GROUP BY 1`)).map((row) => [
        row.group_id,
        row.count,
      ]),
    )
  const listed = await db.query(`SELECT routing_id FROM ${listOf(name)} ORDER BY 1`)
  return {
    main: await counts(name),
    auxiliary: await counts(auxiliaryOf(name)),
    listed: listed.map((row) => row.routing_id),
  }
}

/** Counts the rows that are in the wrong table for their group. */
export const misplacedSql = (name, auxiliaryGroup = "group_id") => {
  const isListed = (column) => `EXISTS (SELECT 1 FROM ${listOf(name)} l WHERE l.routing_id::text = t.${column}::text)`
  return `((SELECT count(*) FROM ${name} t WHERE ${isListed("group_id")})
    + (SELECT count(*) FROM ${auxiliaryOf(name)} t WHERE NOT ${isListed(auxiliaryGroup)}))::int`
}

export const helperIndexes = (db) => db.query("SELECT relname FROM pg_class WHERE relname LIKE 'pgbarge\\_migrate%'")
