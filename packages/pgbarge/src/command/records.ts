import type { FileRecord, LoadRecord, Reject, StorageService } from "@pgbarge/core"
import { readLoaderConfig } from "@pgbarge/core/internal"
import type { Session } from "./session.ts"

// What the checkpoint store holds of one load.

const limit = 500

/** Every reject that the load has committed, by whichever run. */
export async function* storedRejects(session: Session, processId: string): AsyncGenerator<Reject> {
  for (let after = 0; ; ) {
    const page = await session.ask(session.store.rejects(processId, { after, limit }))
    if (page.length === 0) return
    yield* page
    after = page.at(-1)!.position
  }
}

export async function* storedFiles(session: Session, processId: string, after = 0): AsyncGenerator<FileRecord> {
  for (;;) {
    const page = await session.ask(session.store.files(processId, { after, limit }))
    if (page.length === 0) return
    yield* page
    after = page.at(-1)!.sequence
  }
}

export const bucketUrlOf = ({ settings: { storage } }: LoadRecord): string | undefined =>
  storage && `s3://${storage.bucket}/${storage.prefix}`

/** Where the load is staged. LOADER_CONFIG's own place is opened with its keys, whatever the environment has. */
export const bucketOf = async (session: Session, load: LoadRecord): Promise<StorageService> => {
  const { storage } = load.settings
  const config = await session.ask(readLoaderConfig(session.driver)).catch(() => undefined)
  const isConfigured = storage && config?.bucket === storage.bucket && config.prefix === storage.prefix
  return session.storage(isConfigured ? undefined : (bucketUrlOf(load) ?? "none"))
}
