package io.github.singledp.cli.session;

import io.github.singledp.CommandResult;
import io.github.singledp.ProcessImage;
import io.github.singledp.Reason;
import io.github.singledp.cli.terminal.Failure;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.impl.DefaultCamelContext;

/** A connection to one controller, through the component itself, so that all its safety rules apply. */
public final class Session implements AutoCloseable {
    private final CamelContext camel = new DefaultCamelContext();
    private final Endpoint endpoint;
    private final ProducerTemplate template;

    public Session(int address, Map<String, Object> options) {
        camel.disableJMX();
        camel.start();
        endpoint = camel.getEndpoint("singledp:" + address, options);
        template = camel.createProducerTemplate();
    }

    /** One result for each command. */
    public List<CommandResult> send(List<?> commands) throws InterruptedException {
        Exchange exchange = endpoint.createExchange();
        exchange.getMessage().setBody(commands);
        try {
            Exchange done = template.asyncSend(endpoint, exchange).get();
            if (done.getException() != null) {
                throw new Failure(Failure.oneLine(done.getException()), done.getException());
            }
            Object body = done.getMessage().getBody();
            return (body instanceof List<?> list ? list : List.of(body))
                    .stream().map(CommandResult.class::cast).toList();
        } catch (ExecutionException e) {
            throw new Failure(Failure.oneLine(e), e);
        }
    }

    /** Throws for the first result that is a failure in its own right. */
    public static void requireOk(List<CommandResult> results) {
        for (CommandResult result : results) {
            if (!result.ok() && result.reason() != Reason.SKIPPED) {
                throw new Failure(result.reason() + ": " + result.message());
            }
        }
    }

    /** Starts to deliver images. */
    public BlockingQueue<ProcessImage> watch() throws Exception {
        BlockingQueue<ProcessImage> images = new ArrayBlockingQueue<>(16);
        camel.addService(endpoint.createConsumer(
                exchange -> images.put(exchange.getMessage().getBody(ProcessImage.class))));
        return images;
    }

    @Override
    public void close() {
        template.stop();
        camel.stop();
    }
}
