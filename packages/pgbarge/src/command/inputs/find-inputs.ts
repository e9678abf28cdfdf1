import { stat } from "node:fs/promises"
import { LoadError } from "@pgbarge/core"
import { type FormatOptions, isEmptyInput, openArchive, streamInput } from "@pgbarge/formats"
import { UsageError } from "../failure.ts"
import { count } from "../output/figures.ts"
import { tell } from "../output/terminal.ts"
import type { Session } from "../session.ts"
import { CountedStream } from "./counted-stream.ts"
import { listFolder, localInput } from "./folder-inputs.ts"
import type { FoundInput, Listing } from "./found-input.ts"
import { isMarker, refuseTableFormat } from "./lake.ts"

type InputFlags = FormatOptions & { readonly member?: ReadonlyArray<string> | undefined }

const isUrl = (name: string): boolean => /^https?:\/\//i.test(name)

const few = (names: ReadonlyArray<string>): string => names.slice(0, 3).join(", ") + (names.length > 3 ? "…" : "")

/** The files that one argument names, which may be none. It reads none of them, and prints nothing. */
const listInputs = async (session: Session, name: string): Promise<Listing> => {
  if (name.startsWith("s3://")) return (await import("./s3-inputs.ts")).listObjects(session, name)
  const stats = name === "-" || isUrl(name) ? undefined : await stat(name).catch(() => undefined)
  if (stats?.isDirectory()) return listFolder(name)
  const [, scheme] = /^(\w+):\/\//.exec(name) ?? []
  if (scheme && !stats && !isUrl(name)) {
    throw new UsageError(`Can't read ${scheme}:// URLs. Give a path, an s3:// or http(s):// URL, or pipe the data in.`)
  }
  const input = isUrl(name)
    ? await (await import("./http-input.ts")).httpInput(session, name)
    : name === "-"
      ? streamInput("stdin", process.stdin)
      : await localInput(name)
  return { files: [input.once ? new CountedStream(input) : input], hidden: 0 }
}

/** Looking costs a read, and a pipe may keep that waiting. An archive that is missed is still read if it has one file. */
const mayBeArchive = ({ name }: FoundInput, flags: InputFlags): boolean =>
  /\.zip$/i.test(name) ||
  (!/\.(csv|tsv|json|jsonl|ndjson|parquet|xlsx|gz|zst)$/i.test(name) && (flags.member !== undefined || isUrl(name)))

/** What there is to read in a listed file: itself or, of a zip archive, its files. The empty ones are set apart. */
export const partsOf = async (
  file: FoundInput,
  flags: InputFlags,
): Promise<{ parts: FoundInput[]; empty: FoundInput[]; isArchive: boolean }> => {
  const archive = mayBeArchive(file, flags) ? await openArchive(file, flags.member) : undefined
  if (archive?.leftOut.length) {
    tell(`${file.name}: leaving out ${count(archive.leftOut.length, "file")} (see --member): ${few(archive.leftOut)}`)
  }
  const [parts, empty]: [FoundInput[], FoundInput[]] = [[], []]
  for (const part of archive?.inputs ?? [file]) ((await isEmptyInput(part, flags)) ? empty : parts).push(part)
  return { parts, empty, isArchive: archive !== undefined }
}

/** What the command's arguments name, in order. */
export const findInputs = async (
  session: Session,
  names: ReadonlyArray<string>,
  flags: InputFlags,
): Promise<FoundInput[]> => {
  const refuse = (message: string): LoadError => new LoadError({ reason: "Input", message })
  const found: FoundInput[] = []
  const skipped: FoundInput[] = []
  let hasArchive = false
  for (const name of names) {
    if (names.length > 1 && !isUrl(name)) {
      if (/(^|\/)_delta_log\/?$/.test(name)) refuseTableFormat(name, name)
      if (isMarker(name)) {
        tell(`Leaving out the marker ${name}.`)
        continue
      }
    }
    const { files, hidden } = await listInputs(session, name)
    const isLocal = !name.startsWith("s3://")
    if (hidden > 0)
      tell(`Leaving out ${count(hidden, isLocal ? "file" : "object")} under ${name} named with a leading _ or dot.`)
    if (files.length === 0) {
      throw refuse(
        isLocal
          ? `There is no file in ${name}. Check the path.`
          : `There is no object at or under ${name}. Check the key.`,
      )
    }
    for (const file of files) {
      const { parts, empty, isArchive } = await partsOf(file, flags)
      hasArchive ||= isArchive
      for (const part of parts) found.push(part)
      for (const part of isArchive && parts.length + empty.length === 0 ? [file] : empty) skipped.push(part)
    }
  }
  if (flags.member && !hasArchive) throw new UsageError("--member chooses from a zip archive, and no input is one.")
  // The reader tells what is wrong with it.
  if (found.length === 0 && skipped.length === 1) return skipped
  if (found.length === 0) throw refuse("Every input is empty, or a marker. Check that the data was written.")
  if (skipped.length > 0)
    tell(`Skipping ${count(skipped.length, "empty file")}: ${few(skipped.map(({ name }) => name))}`)
  return found
}
