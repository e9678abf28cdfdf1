import pg from "pg"

const quote = (name) => `"${name.replaceAll('"', '""')}"`

/**
 * Promise 1's reference: one INSERT a row, in order, each naming only the keys that its row has. Values go as pg's
 * parameters. Gives the counts, and the positions of the rows that the server refused.
 */
export const loadByOracle = async (url, table, rows, { key = [] as string[], onConflict = "error" } = {}) => {
  const client = new pg.Client(url)
  await client.connect()
  const result = { read: rows.length, loaded: 0, skipped: 0, rejected: [] as number[] }
  try {
    await client.query("SET TimeZone = 'UTC'; SET synchronous_commit = off")
    for (const [index, row] of rows.entries()) {
      const names = Object.keys(row).filter((name) => row[name] !== undefined)
      const changes = names
        .filter((name) => !key.includes(name))
        .map((name) => `${quote(name)} = EXCLUDED.${quote(name)}`)
      const action = onConflict === "update" && changes.length > 0 ? `UPDATE SET ${changes}` : "NOTHING"
      const values =
        names.length > 0
          ? `(${names.map(quote)}) OVERRIDING SYSTEM VALUE VALUES (${names.map((_, n) => `$${n + 1}`)})`
          : "DEFAULT VALUES"
      const conflict =
        onConflict === "error" ? "" : `ON CONFLICT ${key.length > 0 ? `(${key.map(quote)})` : ""} DO ${action}`
      try {
        const { rowCount } = await client.query(
          `INSERT INTO ${table} ${values} ${conflict}`,
          names.map((name) => row[name]),
        )
        if (onConflict === "nothing" && rowCount === 0) result.skipped++
        else result.loaded++
      } catch (error) {
        if (!/^(22|23|44|P0)/.test(error.code) && !error.where?.includes("portal parameter")) throw error
        result.rejected.push(index + 1)
      }
    }
    return result
  } finally {
    await client.end()
  }
}

/** A table's rows as text, sorted, for comparing two tables with the same columns. */
export const contentOf = async (db, from) =>
  (await db.query(`SELECT t::text AS row FROM ${from} t ORDER BY t::text COLLATE "C"`)).map(({ row }) => row)
