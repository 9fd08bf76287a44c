// Older spellings, so that an Atomist SDM ports by changing its imports. The docs use none of them.

export { allSatisfied as and, anySatisfied as or } from "./push-tests/combinators.js";
export { ToDefaultBranch as PushToDefaultBranch } from "./push-tests/ref-tests.js";
export { ToPublicRepo as PushToPublicRepo } from "./push-tests/ref-tests.js";
export { FromAtomist as PushFromAtomist } from "./push-tests/ref-tests.js";
