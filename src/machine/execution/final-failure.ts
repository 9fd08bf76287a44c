import { SdmError } from "../../support/errors.js";

/** A failure that another try cannot mend, so the goal's retry policy is passed over. */
export class FinalFailure extends SdmError {
  constructor(message: string) {
    super("failed", message);
  }
}
