import { test } from "@jest/globals";
import { expectToBeFirst } from "./first.js";

test("leaves a rejection", async () => {
  expectToBeFirst();
  Promise.reject(new Error("Nobody caught this"));
  await new Promise((resolve) => setImmediate(resolve));
});
