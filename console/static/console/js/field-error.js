/** A validation error in one field, found without asking the server. */
export class FieldError extends Error {}

/** What `read` returns, or null if the value is not valid yet. The error is shown when the form is submitted. */
export function ifValid(read) {
  try {
    return read();
  } catch (error) {
    if (error instanceof FieldError) return null;
    throw error;
  }
}
