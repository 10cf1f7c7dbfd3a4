package org.latticework.diagnostic;

/** Bad input or usage. A command prints the message, with no stack trace, and exits with 2. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Fault fault;

  public InputException(Fault fault) {
    super(fault.toString());
    this.fault = fault;
  }

  /** See {@link Fault} for the wording of each part. */
  public InputException(String place, String cause, String cure) {
    this(new Fault(place, cause, cure));
  }

  public Fault fault() {
    return fault;
  }
}
