/** The compiled runtime, which every module starts from. */
import binaryen from "binaryen";
import { cached } from "../../support/collections.js";
import { readModule } from "./features.js";
import { fromBase64, type RuntimeImage, type RuntimeName, type Segment, segmentsFor } from "./image.js";

export type Expr = binaryen.ExpressionRef;

/** An expression belongs to one parent, so a value that is needed twice is passed as a way to make it. */
export type Operand = () => Expr;

export class Runtime {
  readonly module: binaryen.Module;
  private readonly used = new Map<RuntimeName, string>();
  private readonly results = new Map<RuntimeName, binaryen.Type>();

  constructor(readonly image: RuntimeImage) {
    this.module = readModule(fromBase64(image.code));
  }

  /** Removes one of the extended runtime's imports, and gives the name under which to define the function instead. */
  takeImport(base: string): string {
    const { module } = this;
    const infoAt = (i: number): binaryen.FunctionInfo => binaryen.getFunctionInfo(module.getFunctionByIndex(i));
    let index = 0;
    while (infoAt(index).base !== base) index++;
    const { name } = infoAt(index);
    module.removeFunction(name);
    return name;
  }

  /** Makes a function with no parameters and no result do nothing, which lets go of all that it calls. */
  empty(name: RuntimeName): void {
    const { module } = this;
    const target = binaryen.getExportInfo(module.getExport(name)).value;
    module.removeFunction(target);
    module.addFunction(target, binaryen.none, binaryen.none, [], module.nop());
  }

  /** An export's name inside the module. */
  internal(name: RuntimeName): string {
    return cached(this.used, name, () => binaryen.getExportInfo(this.module.getExport(name)).value);
  }

  call(name: RuntimeName, ...args: Expr[]): Expr {
    const target = this.internal(name);
    const result = cached(this.results, name, () => binaryen.getFunctionInfo(this.module.getFunction(target)).results);
    return this.module.call(target, args, result);
  }

  /** Calls a function that reports a failure and does not return. */
  fail(name: RuntimeName, ...args: Expr[]): Expr {
    return this.module.block(null, [this.call(name, ...args), this.module.unreachable()], binaryen.unreachable);
  }

  get(name: RuntimeName): Expr {
    return this.module.global.get(this.internal(name), binaryen.i32);
  }

  /** The value of a global that never changes. */
  constant(name: RuntimeName): number {
    const { init } = binaryen.getGlobalInfo(this.module.getGlobal(this.internal(name)));
    return (binaryen.getExpressionInfo(init) as binaryen.ConstInfo).value as number;
  }

  set(name: RuntimeName, value: Expr): Expr {
    return this.module.global.set(this.internal(name), value);
  }

  /** Removes the runtime's exports, which lets go of all that was not used, and gives the data of what was. */
  seal(): Segment[] {
    for (const name of [...Object.keys(this.image.exports), "memory"]) this.module.removeExport(name);
    return segmentsFor(this.image, this.used.keys());
  }
}
