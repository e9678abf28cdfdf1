import { globSync, readFileSync } from "node:fs"
import { describe, expect, test } from "vitest"
import { makeProgram } from "../../packages/pgbarge/src/command/usage/program.ts"
import { apiOf } from "../../tools/release/api-listing.ts"
import { packages } from "../../tools/workspace.ts"
import { inRelease1 } from "./release-1.ts"

/** Each line with its entry point and the declaration that holds it, so that a namesake can't stand in for it. */
const linesOf = (listing: string) => {
  let [entry, declaration] = ["", ""]
  return listing.split("\n").flatMap((line) => {
    if (line.startsWith("# ")) entry = line
    if (/^[a-z#]/.test(line)) declaration = /^(?:declare |abstract )*\S+ \S+?\b/.exec(line)?.[0] ?? line
    return line === "" ? [] : [`${entry} > ${declaration} > ${line}`]
  })
}

test.each(globSync("*/api.txt", { cwd: inRelease1("packages") }))("no line of %s is lost", (path) => {
  const promised = linesOf(readFileSync(inRelease1(`packages/${path}`), "utf8"))
  const today = new Set(linesOf(apiOf(packages().find(({ id }) => path === `${id}/api.txt`))))
  expect(promised.length).toBeGreaterThan(5)
  expect(promised.filter((line) => !today.has(line))).toEqual([])
})

const first = (await import(inRelease1("packages/pgbarge/src/command/usage/program.ts"))).makeProgram([], () => {})
const today = makeProgram([], () => {})

describe.each([first, ...first.commands].map((command) => [command.name(), command]))("%s", (name, was) => {
  const is = [today, ...today.commands].find((command) => command.name() === name)

  test("takes the arguments that it took, and demands nothing new", () => {
    const demands = (command) => [
      ...command.registeredArguments.filter(({ required }) => required).map((_, at) => at),
      ...command.options.filter(({ mandatory }) => mandatory).map(({ long }) => long),
    ]
    expect(demands(was)).toEqual(expect.arrayContaining(demands(is)))
    for (const [at, { variadic }] of was.registeredArguments.entries())
      expect(is.registeredArguments[at]).toMatchObject(variadic ? { variadic } : {})
  })

  test.each(was.options.map((option) => [option.long, option]))("has %s as it was", (long, option) => {
    const { short, required, variadic, defaultValue, argChoices } = option
    const found = is.options.find((each) => each.long === long)
    expect(found).toMatchObject({ required, variadic, defaultValue, ...(short && { short }) })
    for (const choice of argChoices ?? []) expect(found.parseArg(choice)).toBe(choice)
  })
})
