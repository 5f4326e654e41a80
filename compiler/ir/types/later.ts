/**
 * The way to close a cycle among declarations. A declaration can be mentioned before it has been read, so what it
 * says is held in one of these, which is closed once. To look inside before then is a bug in the compiler.
 */
import { present } from "../../support/collections.js";

export class Later<T extends object> {
  private value?: T;

  /** @param what names it in the report of a bug */
  constructor(private readonly what: string) {}

  get isClosed(): boolean {
    return this.value !== undefined;
  }

  close(value: T): void {
    if (this.isClosed) throw new Error(`${this.what} is given twice`);
    this.value = value;
  }

  get(): T {
    return present(this.value, this.what);
  }
}
