import { posix } from "node:path"
import { FormatError } from "../format-error.ts"
import type { Member } from "../input/zip.ts"
import { type Meaning, meaningOf } from "./number-formats.ts"
import { type Attributes, damaged, RichText, type Visitor, visit } from "./xml.ts"

export interface Sheet {
  readonly name: string
  readonly isHidden: boolean
  /** Undefined for a sheet that has no cells, such as a chart's. */
  readonly part: Member | undefined
}

export interface Workbook {
  readonly name: string
  readonly sheets: ReadonlyArray<Sheet>
  readonly strings: ReadonlyArray<string>
  /** By a cell's style. */
  readonly meanings: ReadonlyArray<Meaning>
  /** Excel counts a 29 February 1900 that never was; LibreOffice starts a day earlier instead. */
  readonly calendar: "1900" | "1904" | "LibreOffice"
  /** Whether its writer left the formulas to whoever opens it next. */
  readonly isUncalculated: boolean
}

// Sheets are streamed. These are the limits of what is held.
const largestStrings = 256 * 1024 * 1024
const largestOtherPart = 64 * 1024 * 1024
const mostStrings = 10_000_000

const isTrue = (value: string | undefined): boolean => value === "1" || value === "true"

export const readWorkbook = async (name: string, members: ReadonlyArray<Member>): Promise<Workbook> => {
  const parts = new Map(members.map((member) => [member.path.replace(/^\//, "").toLowerCase(), member]))
  const partAt = (path: string): Member => {
    const part = parts.get(path.toLowerCase())
    if (part === undefined) throw damaged(name, `${JSON.stringify(path)} is missing`)
    return part
  }
  const tooLarge = (what: string): FormatError =>
    new FormatError("Unreadable", `${name} is too large: ${what}. Save the sheet as CSV, and load that.`)

  const read = async (path: string | undefined, visitor: Visitor, limit = largestOtherPart): Promise<void> => {
    if (path === undefined) return
    const part = partAt(path)
    if (part.size > limit)
      throw tooLarge(`${part.path} is held in memory, and unpacks to more than ${limit / 2 ** 20} MiB`)
    for await (const _ of visit(name, part, visitor));
  }

  /** The parts that a part refers to, by id. */
  const linksOf = async (owner: string): Promise<Map<string, { kind: string; path: string }>> => {
    const links = new Map<string, { kind: string; path: string }>()
    const folder = posix.dirname(`/${owner}`)
    const open = (tag: string, { Id = "", Type = "", Target = "" }: Attributes): void => {
      if (tag === "Relationship")
        links.set(Id, { kind: posix.basename(Type), path: posix.resolve(folder, Target).slice(1) })
    }
    await read(posix.join(folder, "_rels", `${posix.basename(owner)}.rels`).slice(1), { open })
    return links
  }
  const pathOf = (links: Awaited<ReturnType<typeof linksOf>>, wanted: string): string | undefined =>
    [...links.values()].find(({ kind }) => kind === wanted)?.path

  const main = (parts.has("_rels/.rels") ? pathOf(await linksOf(""), "officeDocument") : undefined) ?? "xl/workbook.xml"
  const links = await linksOf(main)
  const sheets: Sheet[] = []
  let calendar: Workbook["calendar"] = "1900"
  let isUncalculated = false
  await read(main, {
    open: (tag, attributes) => {
      if (tag === "fileVersion" && attributes.appName === "Calc" && calendar === "1900") calendar = "LibreOffice"
      if (tag === "workbookPr" && isTrue(attributes.date1904)) calendar = "1904"
      if (tag === "calcPr") isUncalculated = isTrue(attributes.fullCalcOnLoad)
      if (tag !== "sheet") return
      const link = links.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1] ?? "")
      const part = link?.kind === "worksheet" ? partAt(link.path) : undefined
      sheets.push({ name: attributes.name ?? "", isHidden: (attributes.state ?? "visible") !== "visible", part })
    },
  })

  const codes = new Map<number, string | undefined>()
  const meanings: Meaning[] = []
  let list = ""
  await read(pathOf(links, "styles"), {
    open: (tag, { numFmtId = "0", formatCode }) => {
      if (["numFmts", "cellXfs", "cellStyleXfs", "dxfs"].includes(tag)) list = tag
      if (tag === "numFmt" && list === "numFmts") codes.set(Number(numFmtId), formatCode?.slice(0, 1000))
      if (tag === "xf" && list === "cellXfs") meanings.push(meaningOf(Number(numFmtId), codes.get(Number(numFmtId))))
    },
  })

  const strings: string[] = []
  const rich = new RichText()
  const close = (tag: string): void => {
    rich.close(tag)
    if (tag === "si" && strings.push(rich.take()) > mostStrings)
      throw tooLarge(`it has more than ${mostStrings} different texts`)
  }
  await read(
    pathOf(links, "sharedStrings"),
    { open: (tag) => rich.open(tag), text: (text) => rich.text(text), close },
    largestStrings,
  )
  return { name, sheets, strings, meanings, calendar, isUncalculated }
}
