import { beforeAll, test } from "vitest"
import { root } from "../../tools/workspace.ts"
import { compile, compiler } from "./compile.ts"
import { expectCommandLoadsCsv, expectPeopleLoaded, newcomer } from "./newcomer.ts"

// This installs the newest commit, not the working tree.
const user = newcomer()
beforeAll(async () => void (await user.install(`git+file://${root}`, ...compiler)))

test.each(["pg", "postgres"])("the command loads a CSV file with %s", (driver) => expectCommandLoadsCsv(user, driver))

test("a program that imports createLoader compiles and loads its rows", async () => {
  await compile(user, "promise.ts")
  await expectPeopleLoaded((env) => user.run("node", ["out/promise.js"], env))
})
