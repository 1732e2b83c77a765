package dev.tacit.runtime.core.log;

/** Undoes a change that is more than a store, such as one to a thread-local map. */
public interface UndoAction {
  /**
   * Undoes the change.
   *
   * @param restart whether the code will run again, as opposed to having thrown
   */
  void undo(boolean restart);
}
