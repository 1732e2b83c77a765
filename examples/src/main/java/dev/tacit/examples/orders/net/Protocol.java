package dev.tacit.examples.orders.net;

import dev.tacit.examples.orders.tpcc.RefusedException;
import dev.tacit.examples.orders.tpcc.Request;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;

/**
 * One line each way. A request is a tag of the client's choice and a {@link Request}. Replies come
 * in any order: the tag, then {@code ok} and numbers, or {@code error} or {@code busy} and a
 * reason. The requests, most urgent first, where CUSTOMER is an id or a last name:
 *
 * <pre>
 * payment WAREHOUSE DISTRICT CUSTOMER_WAREHOUSE CUSTOMER_DISTRICT CUSTOMER CENTS
 * order-status WAREHOUSE DISTRICT CUSTOMER
 * new-order WAREHOUSE DISTRICT CUSTOMER_ID, then ITEM SUPPLIER QUANTITY up to 15 times
 * stock-level WAREHOUSE DISTRICT THRESHOLD [ORDERS]
 * delivery WAREHOUSE CARRIER
 * </pre>
 */
final class Protocol {
  private Protocol() {}

  /** Starts the line's request. The result is its reply, whatever happens to it. */
  static CompletableFuture<String> answer(
      String line, Function<Request, CompletableFuture<long[]>> service) {
    int tagEnd = 0;
    while (tagEnd < line.length() && !Character.isWhitespace(line.charAt(tagEnd))) {
      tagEnd++;
    }
    String tag = line.substring(0, tagEnd);
    try {
      return service
          .apply(Request.parse(line.substring(tagEnd)))
          .handle((numbers, failure) -> failure == null ? ok(tag, numbers) : failed(tag, failure));
    } catch (RuntimeException e) {
      return CompletableFuture.completedFuture(failed(tag, e));
    }
  }

  private static String ok(String tag, long[] numbers) {
    StringBuilder reply = new StringBuilder(tag).append(" ok");
    for (long number : numbers) {
      reply.append(' ').append(number);
    }
    return reply.toString();
  }

  private static String failed(String tag, Throwable failure) {
    if (failure instanceof CompletionException && failure.getCause() != null) {
      return failed(tag, failure.getCause());
    }
    if (failure instanceof RejectedExecutionException) {
      return tag + " busy " + failure.getMessage();
    }
    if (failure instanceof RefusedException) {
      return tag + " error " + failure.getMessage();
    }
    failure.printStackTrace();
    return tag + " error the server failed with " + failure.getClass().getName();
  }
}
