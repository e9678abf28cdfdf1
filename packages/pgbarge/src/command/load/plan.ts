import type { LoadRecord, StorageService } from "@pgbarge/core"
import { hasBucket } from "@pgbarge/core/internal"
import { FormatError } from "@pgbarge/formats"
import { findInputs } from "../inputs/find-inputs.ts"
import { InputProof } from "../inputs/input-proof.ts"
import { folderValues } from "../inputs/lake.ts"
import type { Session } from "../session.ts"
import { type Destination, findDestination, readOptionsOf, tableOptionsOf } from "./destination.ts"
import { changedRules, checkSameLoad, fingerprintOf, isOfRelease1 } from "./identity.ts"
import { InputReading } from "./read-inputs.ts"
import { checkRejectsPath } from "./rejects.ts"
import type { LoadRequest } from "./request.ts"

export interface Plan {
  readonly destination: Destination
  readonly storage: StorageService
  readonly reading: InputReading
  readonly proof: InputProof
  readonly fingerprint: string
  /** The load that --id names. */
  readonly earlier: LoadRecord | undefined
}

/** Finds all that is wrong with the inputs, the table and the id. It writes nothing. */
export const planLoad = async (session: Session, { names, flags }: LoadRequest): Promise<Plan> => {
  if (flags.rejects !== undefined) await checkRejectsPath(flags.rejects, names)
  const inputs = await findInputs(session, names, flags)
  const proof = new InputProof(inputs)
  session.onClose(() => proof.stop())
  const earlier = flags.id === undefined || flags.dryRun ? undefined : await session.ask(session.store.read(flags.id))
  const storage = await session.storage(flags.storage)
  // The loader checks it too, but not in a dry run, and only after --create has read every file.
  if (hasBucket(storage) && (flags.dryRun || flags.create)) await session.ask(storage.check)
  const destination = await findDestination(session, flags, inputs, earlier)
  const onNewRule = isOfRelease1(earlier)
    ? (what: string): never => {
        throw changedRules(earlier.processId, what)
      }
    : undefined
  const reading = new InputReading(inputs, { ...readOptionsOf(flags), ...tableOptionsOf(destination), onNewRule })
  // A reader may be waiting for the network, which must not hold up a stop.
  session.onClose(() => void reading.close())
  const fingerprint = async (): Promise<string> =>
    fingerprintOf(flags, earlier, await proof.content(), folderValues(inputs, destination.columns, flags))
  if (earlier) {
    // A load that failed before its first row dropped the table that it had made. The loader compares the names.
    const isRemade = earlier.status === "FAILED" && earlier.totals.loaded === 0
    checkSameLoad(
      earlier,
      destination.label ?? (isRemade ? earlier.table : `a new ${flags.table}`),
      await fingerprint(),
    )
    await proof.checkFiles(earlier.processId, earlier.cursor && JSON.parse(earlier.cursor))
  }
  if (earlier?.status === "COMPLETED") await proof.checkFinishedPipes()
  else {
    await reading.check().catch((cause) => {
      // Release 1 opened these inputs, or the load wouldn't have begun.
      if (cause instanceof FormatError && cause.reason === "Ambiguous") onNewRule?.(cause.message)
      throw cause
    })
  }
  return { destination, storage, reading, proof, earlier, fingerprint: await fingerprint() }
}
