import type { LoadRecord } from "../ports/checkpoint-store.ts"

/** Keeps a user's id to one harmless segment, in a form that URLs and Relyt's LOCATION take as it is. */
const segment = (text: string): string =>
  text.replace(/^\.|[^\w.-]/gu, (character) => Buffer.from(character).toString("hex").replace(/../g, "~$&"))

export const underPrefix = (prefix: string, path: string): string => (prefix === "" ? path : `${prefix}/${path}`)

export const folderOf = ({ settings, startedAt, processId }: LoadRecord): string =>
  underPrefix(settings.storage?.prefix ?? "", `${startedAt.toISOString().slice(0, 10)}/${segment(processId)}/`)

/**
 * The token tells this load from a namesake in another database, and the owner keeps a process that has lost the load
 * from overwriting its successor's file. With the extension last, no key is a prefix of another.
 */
export const objectKey = (load: LoadRecord, sequence: number, extension: string): string =>
  `${folderOf(load)}${String(sequence).padStart(8, "0")}-${load.token}-${load.owner}.${extension}`

/** What `objectKey` was given, if the object is one of this load's. */
export const parseKey = (load: LoadRecord, key: string): { sequence: number; owner: number } | undefined => {
  const match = /^(\d{8,})-(.+)-(\d+)\.(pgcopy|csv)$/.exec(key.slice(folderOf(load).length))
  if (!key.startsWith(folderOf(load)) || match?.[2] !== load.token) return undefined
  return { sequence: Number(match[1]), owner: Number(match[3]) }
}
