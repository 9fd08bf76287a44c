import { expect, test } from "@jest/globals";
import { expectToBeFirst } from "./first.js";

test("passes", expectToBeFirst);
test("is wrong", () => expect(1).toBe(2));
test("asserts nothing", () => expect.hasAssertions());
test("never ends", () => new Promise(() => {}), 10);
