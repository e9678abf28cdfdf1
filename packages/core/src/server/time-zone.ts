import * as Effect from "effect/Effect"
import type { SqlError } from "../errors.ts"
import type { SqlSession } from "../ports/sql-driver.ts"

// The server reads "+05:30" and "UTC+2" as POSIX does, where a plus sign means west. It reads a bare "+5" as people do.
const isoOffset = /^\s*(?:UTC?|GMT|Z)?\s*([+-])(\d\d?)(?::?([0-5]\d)(?::([0-5]\d))?)?\s*$/i
const bareHours = /^\s*[+-]\d\d?\s*$/
/** Neither a rule for summer time nor a name in angle brackets shows that its writer had POSIX in mind. */
const namedOffset = /^\s*([A-Z]*)\s*[+-]?\d[\d:]*[A-Z]*\s*$/i

/** The zone, spelt so that the server reads it as people do. It is also what a load stores. */
export const serverZone = (zone: string): string => {
  if (zone.toUpperCase() === "Z") return "UTC"
  const [, sign, hours, minutes = "00", seconds] = isoOffset.exec(zone) ?? []
  if (!sign || bareHours.test(zone) || !/[1-9]/.test(zone)) return zone
  const offset = [hours!.padStart(2, "0"), minutes, ...(seconds ? [seconds] : [])].join(":")
  return `<${sign}${offset}>${sign === "+" ? "-" : "+"}${offset}`
}

/** What `serverZone` gave, for people. */
export const zoneLabel = (zone: string): string => /^<([+-][\d:]+)>[+-][\d:]+$/.exec(zone)?.[1] ?? zone

const remedy = "write it like Europe/Paris, or like +05:30 for clocks that are ahead of UTC"

export const timeZoneProblem = Effect.fnUntraced(
  function* (sql: SqlSession, zone: string): Effect.fn.Return<string | undefined, SqlError> {
    const [, name] = /^\s*[+-]?\d+\s*$/.test(zone) || !/[1-9]/.test(zone) ? [] : (namedOffset.exec(zone) ?? [])
    // Such a zone is taken only where its number agrees with its name, as in JST-9. Setting it would define the name.
    const agrees = `SELECT 1 FROM pg_catalog.pg_timezone_abbrevs, (SELECT timestamptz '2001-01-15 00:00Z' AS at) AS winter
      WHERE abbrev = upper($2) AND utc_offset = timezone(CAST($1 AS text), at) - timezone('UTC', at)`
    if (name !== undefined && (yield* sql.query(agrees, [zone, name])).count === 0) {
      return `the server may read its offset with the sign reversed; ${remedy}`
    }
    yield* sql.query("SELECT set_config('TimeZone', $1, true)", [zone])
    return undefined
  },
  Effect.catchIf(
    (error) => error.code === "22023",
    () => Effect.succeed(`the server knows no such zone; ${remedy}`),
  ),
)
