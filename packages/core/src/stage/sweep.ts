import * as Effect from "effect/Effect"
import type { StorageError } from "../errors.ts"
import type { LoadRecord } from "../ports/checkpoint-store.ts"
import type { StorageService } from "../ports/storage.ts"
import { collect } from "./collect.ts"
import { folderOf, parseKey } from "./object-keys.ts"

export interface Swept {
  readonly objects: number
  readonly bytes: number
  readonly uploads: number
}

/** Removes the objects and unfinished uploads that the load's owners wrote, up to `owner`. Nothing else is touched. */
export const sweepObjects = Effect.fnUntraced(function* (
  storage: StorageService,
  load: LoadRecord,
  options: { readonly owner: number; readonly isKept?: (sequence: number) => boolean; readonly dryRun?: boolean },
): Effect.fn.Return<Swept, StorageError> {
  const isStale = ({ key }: { readonly key: string }): boolean => {
    const file = parseKey(load, key)
    return file !== undefined && file.owner <= options.owner && !options.isKept?.(file.sequence)
  }
  const objects = (yield* collect(storage.list(folderOf(load)))).filter(isStale)
  const uploads = (yield* storage.listUploads(folderOf(load))).filter(isStale)
  if (!options.dryRun) {
    if (objects.length > 0) yield* storage.delete(objects.map(({ key }) => key))
    for (const upload of uploads) yield* storage.abortUpload(upload)
  }
  return { objects: objects.length, bytes: objects.reduce((sum, { size }) => sum + size, 0), uploads: uploads.length }
})
