import { StorageError } from "@pgbarge/core"
import type { FoundInput } from "../inputs/found-input.ts"
import { listObjects } from "../inputs/s3-inputs.ts"
import type { Session } from "../session.ts"
import { type FeedSource, heldContent, isTemporary, type ListedFile, smallBytes } from "./source.ts"

interface StoredFile extends ListedFile {
  readonly input: FoundInput
}

export const bucketSource = (session: Session, url: string): FeedSource<StoredFile> => {
  // Without the slash, an empty events/ would give way to events-old/.
  const place = url.endsWith("/") ? url : `${url}/`
  return {
    place,
    readsAhead: 16,
    pathOf: (name) => place + name,

    list: async () =>
      (await listObjects(session, place)).files
        .map((input) => ({ name: input.name.slice(place.length), size: input.size!, stamp: input.version!, input }))
        .filter(({ name }) => !isTemporary(name)),

    // An object is listed only once it is whole.
    settled: async (files) => files,

    inputOf: async ({ input }) => input,

    open: async ({ input, size }) => {
      if (size > smallBytes) return { input, checksum: undefined, isUnchanged: () => true }
      try {
        return heldContent(input, await input.range!(0, size))
      } catch (error) {
        if (error instanceof StorageError && error.reason === "NotFound") return undefined
        throw error
      }
    },
  }
}
