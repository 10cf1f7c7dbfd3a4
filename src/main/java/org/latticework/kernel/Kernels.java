package org.latticework.kernel;

/** Chooses the kernel, once in each JVM. */
public final class Kernels {
  private static final Kernel BEST = choose();

  private Kernels() {}

  /** The vector kernel, or the scalar one if this JVM lacks the vector module. */
  public static Kernel best() {
    return BEST;
  }

  private static Kernel choose() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) return new ScalarKernel();
    try {
      // By name, so that nothing links against the module when it is absent.
      return Class.forName(Kernels.class.getPackageName() + ".VectorKernel")
          .asSubclass(Kernel.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the vector kernel is missing from the jar", e);
    }
  }
}
