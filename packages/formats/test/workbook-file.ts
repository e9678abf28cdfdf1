import { zipOf } from "./zip-file.ts"

const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'

/** A cell's XML, less its place. */
export const stored = (attributes: string, inner: string) => ({ attributes, inner })
/** A number in a format, given by its built-in id or its code. */
export const shownAs = (format: number | string, value: number) => ({ format, value })

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;")

/** The parts of a workbook. A sheet is an array of rows; one whose name starts with "hidden" is hidden. */
export const partsOf = (sheets, settings = "") => {
  const strings: string[] = []
  const formats: Array<number | string> = [0]
  const cellOf = (cell, place) => {
    if (cell === null) return ""
    if (typeof cell === "string") return `<c r="${place}" t="s"><v>${strings.push(cell) - 1}</v></c>`
    if (typeof cell === "boolean") return `<c r="${place}" t="b"><v>${+cell}</v></c>`
    if (typeof cell === "number") return `<c r="${place}"><v>${cell}</v></c>`
    if ("format" in cell) return `<c r="${place}" s="${formats.push(cell.format) - 1}"><v>${cell.value}</v></c>`
    return `<c r="${place}" ${cell.attributes}>${cell.inner}</c>`
  }
  const rowOf = (cells, at) =>
    `<row r="${at + 1}">${cells.map((cell, n) => cellOf(cell, String.fromCharCode(65 + n) + (at + 1))).join("")}</row>`
  const names = Object.keys(sheets)
  const parts = names.map((name, n) => [
    `xl/worksheets/sheet${n}.xml`,
    `<worksheet ${main}><sheetData>${sheets[name].map(rowOf).join("")}</sheetData></worksheet>`,
  ])
  const link = (id, kind, target) => `<Relationship Id="${id}" Type="${relations}/${kind}" Target="${target}"/>`
  const links = names.map((_, n) => link(`s${n}`, "worksheet", `worksheets/sheet${n}.xml`))
  const list = names.map(
    (name, n) => `<sheet name="${name}" r:id="s${n}"${name.startsWith("hidden") ? ' state="hidden"' : ""}/>`,
  )
  const codes = formats.map((code, n) =>
    typeof code === "string" ? `<numFmt numFmtId="${200 + n}" formatCode="${escaped(code)}"/>` : "",
  )
  const styles = formats.map((code, n) => `<xf numFmtId="${typeof code === "string" ? 200 + n : code}"/>`)
  return {
    "[Content_Types].xml": "<Types/>",
    "_rels/.rels": `<Relationships>${link("w", "officeDocument", "xl/workbook.xml")}</Relationships>`,
    "xl/workbook.xml": `<workbook ${main} xmlns:r="${relations}">${settings}<sheets>${list.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links.join("")}${link("t", "sharedStrings", "/xl/texts.xml")}${link("f", "styles", "styles.xml")}</Relationships>`,
    "xl/styles.xml": `<styleSheet><numFmts>${codes.join("")}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${styles.join("")}</cellXfs></styleSheet>`,
    "xl/texts.xml": `<sst>${strings.map((text) => `<si><t>${escaped(text)}</t></si>`).join("")}</sst>`,
    ...Object.fromEntries(parts),
  }
}

export const workbookOf = (sheets, settings = "") => zipOf(partsOf(sheets, settings))
