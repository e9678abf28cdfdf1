import { suite } from "../../vitest.config.ts"

export default suite({
  include: ["test/packaging/*.test.ts"],
  globalSetup: ["test/support/global-setup.ts", "test/packaging/global-setup.ts"],
  testTimeout: 600_000,
  hookTimeout: 600_000,
  maxWorkers: 2,
})
