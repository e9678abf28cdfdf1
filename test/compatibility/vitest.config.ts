import { suite } from "../../vitest.config.ts"

export default suite({
  include: ["test/compatibility/*.test.ts"],
  globalSetup: ["test/compatibility/global-setup.ts", "test/support/global-setup.ts"],
  testTimeout: 180_000,
  maxWorkers: 2,
})
