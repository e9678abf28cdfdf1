import type { Input } from "@pgbarge/formats"

/** A regular file, a pipe, or something whose `version` stands for its content: an object, a URL, a file of an archive. */
export type FoundInput = Input & { readonly version?: string }

export const isRegularFile = (input: FoundInput): boolean => !input.once && input.version === undefined

/** What one of the command's arguments names. */
export interface Listing {
  /** In the order of their names' UTF-8 bytes. */
  readonly files: ReadonlyArray<FoundInput>
  /** How many files and folders were left out for their names. */
  readonly hidden: number
}
