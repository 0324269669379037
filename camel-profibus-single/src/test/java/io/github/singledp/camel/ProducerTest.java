// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.Action;
import io.github.singledp.Command;
import io.github.singledp.CommandException;
import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.simulator.Mode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.camel.AsyncProducer;
import org.apache.camel.CamelExecutionException;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProducerTest extends SimulatorTestSupport {
    private static final String LENIENT = SSC + "&throwExceptionOnFailure=false";

    @Test
    void completesOnceTheControllerHasTheValueAndOffTheBusThread() throws Exception {
        RouteBuilder.addRoutes(
                context,
                routes -> routes.from("direct:in")
                        .to(SSC)
                        .process(exchange -> exchange.getMessage()
                                .setHeader("thread", Thread.currentThread().getName()))
                        .marshal()
                        .json());
        Exchange done = template.request(
                "direct:in",
                exchange -> exchange.getMessage().setBody("{\"write\": \"0x40\", \"value\": 5, \"id\": \"a7\"}"));
        assertThat(ssc.parameter(1, 0x40)).isEqualTo(5);
        assertThat(done.getMessage().getBody(String.class))
                .isEqualTo("{\"ok\":true,\"id\":\"a7\",\"parameter\":\"xpHeating\",\"zone\":1,\"value\":5.0}");
        assertThat(done.getMessage().getHeader("thread", String.class)).doesNotContain("singledp-bus");
    }

    @Test
    void aFailureThrowsWithItsReasonAndAllResults() {
        List<Command> batch =
                List.of(Command.write("on", false), Command.write("setpoint1", 999), Command.write("on", true));
        assertThatThrownBy(() -> template.sendBody(SSC, batch))
                .isInstanceOf(CamelExecutionException.class)
                .cause()
                .isInstanceOfSatisfying(CommandException.class, failure -> {
                    assertThat(failure.getReason()).isEqualTo(Reason.OUT_OF_RANGE);
                    assertThat(failure.getResults())
                            .extracting(CommandResult::reason)
                            .containsExactly(null, Reason.OUT_OF_RANGE, Reason.SKIPPED);
                });
    }

    @Test
    void theResultsOfABatchConvertToJsonAsOneResultDoes() throws IOException {
        Message answer = template.request(SSC, exchange -> exchange.getMessage().setBody(List.of(Command.read("on"))))
                .getMessage();
        String json = "[{\"ok\":true,\"parameter\":\"on\",\"zone\":1,\"value\":true}]";
        assertThat(answer.getBody(String.class)).isEqualTo(json);
        assertThat(answer.getBody(byte[].class))
                .asString(StandardCharsets.UTF_8)
                .isEqualTo(json);
        assertThat(answer.getBody(InputStream.class)).hasContent(json);
        assertThat(template.requestBody(SSC, "[]", byte[].class)).containsExactly('[', ']');
    }

    @Test
    void takesAFileAnEmptyBatchAndABareValue(@TempDir Path folder) throws IOException {
        Path file =
                Files.writeString(folder.resolve("command.json"), "{\"read\": \"setpoint1\"}", StandardCharsets.UTF_16);
        assertThat(template.requestBody(SSC, file.toFile(), CommandResult.class).value())
                .hasToString("80.0");
        assertThat(template.requestBody(SSC, "[]")).isEqualTo(List.of());
        template.sendBody(SSC + "&parameter=setpoint1", "91.5");
        assertThat(ssc.parameter(1, 0x21)).isEqualTo(91.5);
        assertThat(template.requestBody(LENIENT, new Object(), CommandResult.class)
                        .reason())
                .isEqualTo(Reason.INVALID_COMMAND);
    }

    @Test
    void aFileThatIsGoneGetsNoResultThatCouldReplaceTheTrueOne(@TempDir Path folder) {
        assertThatThrownBy(() -> template.requestBody(
                        LENIENT, folder.resolve("sent.json").toFile()))
                .cause()
                .isInstanceOf(IOException.class)
                .hasMessageContaining("may have been sent already");
    }

    @Test
    void readOnlyReadsButDoesNotWrite() {
        String uri = LENIENT + "&readOnly=true";
        assertThat(template.requestBody(uri, Command.read("on"), CommandResult.class)
                        .value())
                .isEqualTo(true);
        assertThat(template.requestBody(uri, Command.action(Action.EVACUATE), CommandResult.class)
                        .reason())
                .isEqualTo(Reason.READ_ONLY);
        assertThat(ssc.is(1, Mode.EVACUATING)).isFalse();
    }

    @Test
    void allowLetsThroughWhatItListsByNameOrCodeAndEveryRead() {
        String uri = LENIENT + "&allow=0x40,SETPOINT1,abortAutotune";
        assertThat(Stream.of(
                                Command.write("xpHeating", 4),
                                Command.write("0x21", 70),
                                Command.action(Action.ABORT_AUTOTUNE),
                                Command.read("on"),
                                Command.write("on", false),
                                Command.write("autotuning", true),
                                Command.action(Action.AUTOTUNE))
                        .map(command -> template.requestBody(uri, command, CommandResult.class)))
                .extracting(CommandResult::reason)
                .containsExactly(null, null, null, null, Reason.READ_ONLY, Reason.READ_ONLY, Reason.READ_ONLY);
        assertThat(List.of(ssc.is(1, Mode.ON), ssc.parameter(1, 0x21))).containsExactly(true, 70.0);
    }

    @Test
    void noHeaderRedirectsACommand() throws Exception {
        consume("other", "singledp:6?port=sim&model=ssc").take();
        template.sendBodyAndHeader(SSC, Command.write("on", false), SingleDpConstants.ADDRESS, 6);
        assertThat(List.of(ssc.is(1, Mode.ON), bus.add(6, "ssc", 1).is(1, Mode.ON)))
                .containsExactly(false, true);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void itNeverBlocksAndAStopCompletesEveryPendingExchange(boolean controllerStaysInUse) throws Exception {
        if (controllerStaysInUse) {
            consume("other", SSC);
        }
        AsyncProducer producer = context.getEndpoint(LENIENT).createAsyncProducer();
        producer.start();
        List<CompletableFuture<Exchange>> pending = Stream.generate(() -> {
                    Exchange exchange = producer.getEndpoint().createExchange();
                    exchange.getMessage().setBody(Collections.nCopies(2048, Command.read("xpHeating")));
                    return producer.processAsync(exchange);
                })
                .limit(3)
                .toList();
        assertThat(pending).noneMatch(CompletableFuture::isDone);
        producer.stop();
        assertThat(pending)
                .allSatisfy(exchange -> assertThat(
                                (List<?>) exchange.getNow(null).getMessage().getBody())
                        .hasSize(2048)
                        .last()
                        .hasFieldOrPropertyWithValue("reason", Reason.OFFLINE));
    }

    @Test
    void pastFourMebibytesOfWaitingMessagesTheNextIsBusyAtOnceAndRoomComesBack() throws Exception {
        AsyncProducer producer = context.getEndpoint(SSC).createAsyncProducer();
        producer.start();
        Function<Object, CompletableFuture<Exchange>> send = body -> {
            Exchange exchange = producer.getEndpoint().createExchange();
            exchange.getMessage().setBody(body);
            return producer.processAsync(exchange);
        };
        String padded = "{\"read\": \"setpoint1\"}" + " ".repeat(1_000_000);
        CompletableFuture<Exchange> blocker = send.apply(Collections.nCopies(2048, Command.read("xpHeating")));

        List<CompletableFuture<Exchange>> sent =
                Stream.generate(() -> send.apply(padded)).limit(4).toList();

        assertThat(sent).map(CompletableFuture::isDone).containsExactly(false, false, false, true);
        assertThat(sent.get(3).join().getException(CommandException.class).getReason())
                .isEqualTo(Reason.BUSY);
        producer.stop();
        blocker.join();
        producer.start();
        assertThat(Stream.generate(() -> send.apply(padded)).limit(2).toList())
                .allMatch(exchange -> exchange.join().getException() == null);
        producer.stop();
    }
}
