import pg from "pg"

const quote = (name) => `"${name.replaceAll('"', '""')}"`

const deleteOf = Symbol("delete")

/** Stands in a list of rows for a delete, by those columns or else by the key. */
export const deletion = (values, by?: string[]) => ({ ...values, [deleteOf]: by ?? [] })

/** For a `deletion`, its columns: none for the key. */
export const deleteByOf = (row): string[] | undefined => row[deleteOf]

const insertStatement = (table, row, { key, onConflict, version }) => {
  const names = Object.keys(row).filter((name) => row[name] !== undefined)
  const changes = names.filter((name) => !key.includes(name)).map((name) => `${quote(name)} = EXCLUDED.${quote(name)}`)
  const isNewer = version
    ? `WHERE t.${quote(version)} IS NULL OR t.${quote(version)} <= EXCLUDED.${quote(version)}`
    : ""
  const action = onConflict === "update" && changes.length > 0 ? `UPDATE SET ${changes} ${isNewer}` : "NOTHING"
  const values =
    names.length > 0
      ? `(${names.map(quote)}) OVERRIDING SYSTEM VALUE VALUES (${names.map((_, n) => `$${n + 1}`)})`
      : "DEFAULT VALUES"
  const conflict =
    onConflict === "error" ? "" : `ON CONFLICT ${key.length > 0 ? `(${key.map(quote)})` : ""} DO ${action}`
  return { text: `INSERT INTO ${table} AS t ${values} ${conflict}`, values: names.map((name) => row[name]) }
}

const deleteStatement = (table, row, by, version) => {
  const tests = by.map((name, n) => `${quote(name)} = $${n + 1}`)
  const values = by.map((name) => row[name])
  if (version && row[version] != null) {
    tests.push(`(${quote(version)} IS NULL OR ${quote(version)} <= $${values.push(row[version])})`)
  }
  return { text: `DELETE FROM ${table} WHERE ${tests.join(" AND ")}`, values }
}

const isOfRow = (error) => /^(22|23|44|P0)/.test(error.code) || error.where?.includes("portal parameter")

/** What a replace does first. A row's key is read as the table would store it, if it can be. */
const deleteAbsent = async (client, table, rows, key, where) => {
  await client.query(`CREATE TEMPORARY TABLE input_keys AS SELECT ${key.map(quote)} FROM ${table} WITH NO DATA`)
  for (const row of key.length > 0 ? rows : []) {
    const values = key.map((name) => row[name])
    await client.query(`INSERT INTO input_keys VALUES (${key.map((_, n) => `$${n + 1}`)})`, values).catch((error) => {
      if (!isOfRow(error)) throw error
    })
  }
  const stays = key.map((name) => `k.${quote(name)} = t.${quote(name)}`).join(" AND ") || "false"
  const sql = `DELETE FROM ${table} t WHERE (${where}) AND NOT EXISTS (SELECT 1 FROM (SELECT 1 AS one, * FROM input_keys) k WHERE ${stays})`
  return (await client.query(sql)).rowCount
}

/**
 * Promise 1's reference: one statement a row, in order, each naming only the keys that its row has. Values go as pg's
 * parameters. Gives the counts, with `deleted` if any row was, and the positions of the rows that were refused.
 * A `replace` has its scope twice: as SQL, and as a test of an input row.
 */
export const loadByOracle = async (url, table, rows, options = {}) => {
  const { key = [], onConflict = "error", version, replace } = options as Record<string, never>
  const client = new pg.Client(url)
  await client.connect()
  const result = { read: rows.length, loaded: 0, skipped: 0, rejected: [] as number[] }
  let deleted = 0
  try {
    await client.query("SET TimeZone = 'UTC'; SET synchronous_commit = off")
    if (replace) deleted += await deleteAbsent(client, table, rows, key, replace.where ?? "true")
    for (const [index, row] of rows.entries()) {
      const by = deleteByOf(row)?.length === 0 ? key : deleteByOf(row)
      if ((by ?? (version ? [version] : [])).some((name) => row[name] == null) || replace?.holds?.(row) === false) {
        result.rejected.push(index + 1)
        continue
      }
      try {
        const { rowCount } = await client.query(
          by ? deleteStatement(table, row, by, version) : insertStatement(table, row, { key, onConflict, version }),
        )
        if (by) deleted += rowCount
        if (!by && (onConflict === "nothing" || version) && rowCount === 0) result.skipped++
        else result.loaded++
      } catch (error) {
        if (!isOfRow(error)) throw error
        result.rejected.push(index + 1)
      }
    }
    return deleted > 0 ? { ...result, deleted } : result
  } finally {
    await client.end()
  }
}

/** A table's rows as text, sorted, for comparing two tables with the same columns. */
export const contentOf = async (db, from) =>
  (await db.query(`SELECT t::text AS row FROM ${from} t ORDER BY t::text COLLATE "C"`)).map(({ row }) => row)
