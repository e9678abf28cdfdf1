import { FormatError } from "../format-error.ts"
import type { Member } from "./zip.ts"

const otherDocuments: ReadonlyArray<readonly [part: string, what: string]> = [
  ["xl/workbook.bin", "an Excel workbook in the binary .xlsb format"],
  ["META-INF/manifest.xml", "an OpenDocument file, such as .ods"],
  ["Index/Document.iwa", "a document of Apple's Numbers or Pages"],
  ["word/document.xml", "a Word document"],
  ["ppt/presentation.xml", "a PowerPoint presentation"],
]

/** Throws for the other documents that are zip archives inside. */
export const isWorkbook = (name: string, members: ReadonlyArray<Member>): boolean => {
  const has = (part: string): boolean => members.some(({ path }) => path.replace(/^\//, "") === part)
  const [, what] = otherDocuments.find(([part]) => has(part)) ?? []
  if (what) throw new FormatError("Unreadable", `${name} is ${what}. Save the data as .xlsx or CSV.`)
  return has("[Content_Types].xml") || has("xl/workbook.xml")
}

/** As Spark and Hive do, which leave _SUCCESS, .crc files and _temporary/ beside their data. `_key=value/` is data. */
export const isHidden = (path: string): boolean => /(^|\/)(\.(?!\.?\/)|_(?![^/]*=[^/]*\/))|_\$folder\$$/.test(path)

const isDocument = (path: string): boolean =>
  /(^|\/)(readme|licen[cs]e|copying|notice|changelog)(\.txt)?$|\.(md|pdf|html?|docx?|rtf|png|jpe?g)$/i.test(path)

/** Without what comes along with data: hidden files, a README, documents and pictures. */
export const dataMembers = (members: ReadonlyArray<Member>): Member[] =>
  members.filter(
    ({ path }) => !path.startsWith("__MACOSX/") && (members.length === 1 || !(isHidden(path) || isDocument(path))),
  )
