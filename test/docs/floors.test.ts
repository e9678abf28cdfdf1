import { expect, test } from "vitest"
import { floors } from "../../.dependency-cruiser.mjs"
import { pages } from "./pages.ts"

test("the picture of core's floors matches the lint rule", () => {
  const [picture] = pages.find(({ path }) => path === "docs/architecture.md")!.blocks
  const drawn = picture.code
    .trim()
    .split("\n")
    .map((line) => line.slice(0, 36).trim().split(/\s+/))
  expect(drawn.reverse()).toEqual(floors)
})
