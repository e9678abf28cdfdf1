import { FormatError, shown } from "../format-error.ts"
import { listed } from "../input/listed.ts"
import { sheetRows } from "./sheet-rows.ts"
import type { Sheet, Workbook } from "./workbook.ts"

const hasRows = async (workbook: Workbook, { part }: Sheet): Promise<boolean> => {
  for await (const _ of part ? sheetRows(workbook, part) : []) return true
  return false
}

/** The sheet that `--sheet` names, or else the only one with data. A hidden one counts only if no other has any. */
export const chooseSheet = async (workbook: Workbook, wanted: string | undefined): Promise<Sheet> => {
  const { name, sheets } = workbook
  const names = (some: ReadonlyArray<Sheet>): string => listed(some.map((sheet) => sheet.name))
  if (wanted !== undefined) {
    const loosely = (text: string): string => text.normalize("NFC").trim().toLowerCase()
    const sheet =
      sheets.find((each) => each.name === wanted) ??
      sheets.find((each) => loosely(each.name) === loosely(wanted)) ??
      (/^\d+$/.test(wanted) ? sheets[Number(wanted) - 1] : undefined)
    if (sheet && (await hasRows(workbook, sheet))) return sheet
    const what = sheet ? `has nothing on the sheet ${shown(sheet.name)}` : `has no sheet ${shown(wanted)}`
    throw new FormatError("InvalidOption", `${name} ${what}. Give --sheet one of ${names(sheets)}.`)
  }
  const filled: Sheet[] = []
  for (const sheet of sheets) if (await hasRows(workbook, sheet)) filled.push(sheet)
  const visible = filled.filter(({ isHidden }) => !isHidden)
  const [only, other] = visible.length > 0 ? visible : filled
  if (only === undefined) throw new FormatError("Unreadable", `${name} is empty: no sheet has a value.`)
  if (other === undefined) return only
  throw new FormatError("Ambiguous", `${name} has data on the sheets ${names(filled)}. Choose one with --sheet.`)
}
