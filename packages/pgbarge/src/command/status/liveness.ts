import type { LoadRecord } from "@pgbarge/core"
import { deadAfterMs, defaultSchema, heartbeatMark, literal, ownerTag, tablesIn } from "@pgbarge/core/internal"
import type { Session } from "../session.ts"
import type { ConnectionFlags } from "../usage/flags.ts"

/** Whether a RUNNING load's process is alive. Null where there is no telling, as for an earlier release's. */
export type IsAlive = (load: LoadRecord) => boolean | null

export const readLiveness = async (
  session: Session,
  flags: ConnectionFlags,
  loads: ReadonlyArray<LoadRecord>,
): Promise<IsAlive> => {
  if (!loads.some(({ status }) => status === "RUNNING")) return () => null
  const { load } = tablesIn(flags.checkpointSchema ?? defaultSchema)
  const beating = await session.ask(
    session.driver.query(`SELECT token, extract(epoch FROM now() - updated_at) * 1000 AS silent FROM ${load}
      WHERE status = 'RUNNING' AND settings LIKE ${literal(`%${heartbeatMark}`)}`),
  )
  const silences = new Map(beating.rows.map(({ token, silent }) => [token, Number(silent)]))
  // A pool of one connection has none to spare for a beat during a long import, which carries the load's name.
  const imports = await session
    .ask(
      session.driver.query(`SELECT application_name AS name FROM pg_catalog.pg_stat_activity
        WHERE application_name LIKE 'pgbarge %' AND coalesce(state, '') NOT LIKE 'idle%'`),
    )
    .catch(() => ({ rows: [] }))
  return (each) => {
    const silence = silences.get(each.token)
    if (silence === undefined) return null
    return silence < deadAfterMs || imports.rows.some(({ name }) => name!.startsWith(ownerTag(each)))
  }
}
