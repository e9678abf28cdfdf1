import { existsSync } from "node:fs"
import { dirname, join } from "node:path"
import { expect, test } from "vitest"
import { root } from "../../tools/workspace.ts"
import { pages } from "./pages.ts"

const anchorsOf = ({ text }) =>
  Array.from(text.matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  )

test("each link leads to a file, and to a heading if it names one", () => {
  const links = pages.flatMap(({ path, text }) =>
    Array.from(text.matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g), ([, file, anchor]) => ({
      from: path,
      to: file ? join(dirname(path), file) : path,
      anchor,
    })),
  )
  const isSound = ({ to, anchor }) =>
    existsSync(join(root, to)) && (!anchor || anchorsOf(pages.find(({ path }) => path === to)).includes(anchor))
  expect(links.length).toBeGreaterThan(10)
  expect(links.filter((link) => !isSound(link))).toEqual([])
})
