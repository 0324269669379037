// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import io.github.singledp.service.files.FaultyFiles;
import io.github.singledp.service.support.Failure;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.apache.camel.NoSuchEndpointException;
import org.apache.camel.NoSuchLanguageException;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.util.ObjectHelper;

/** What {@code --classpath} adds. Camel finds it through the thread that starts it, and those that this one starts. */
public final class AddedClasspath implements AutoCloseable {
    private final ClassLoader before = Thread.currentThread().getContextClassLoader();
    private final URLClassLoader loader;

    private AddedClasspath(List<URL> urls) {
        loader = new URLClassLoader(urls.toArray(URL[]::new), before);
        Thread.currentThread().setContextClassLoader(loader);
    }

    /** A folder gives its jars, and its own classes and resources too. */
    public static AddedClasspath install(List<Path> entries) throws IOException {
        List<URL> urls = new ArrayList<>();
        for (Path entry : entries) {
            if (Files.isDirectory(entry)) {
                urls.add(entry.toUri().toURL());
                for (Path jar : jarsIn(entry)) {
                    urls.add(checkedJar(jar));
                }
            } else if (Files.exists(entry)) {
                urls.add(checkedJar(entry));
            } else {
                throw new Failure("--classpath " + entry + " does not exist; name one jar or one folder of jars");
            }
        }
        return new AddedClasspath(urls);
    }

    private static List<Path> jarsIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().toLowerCase(Locale.ROOT).endsWith(".jar"))
                    .sorted()
                    .toList();
        }
    }

    /** A class loader would skip a broken download without a word. */
    private static URL checkedJar(Path jar) {
        try (JarFile ignored = new JarFile(jar.toFile())) {
            return jar.toUri().toURL();
        } catch (IOException e) {
            throw new Failure("--classpath: " + jar + " cannot be read as a jar (" + e.getMessage() + ")", e);
        }
    }

    /** The failure of a start, which names {@code --classpath} if it is about something that the runner lacks. */
    static RuntimeException withCure(Throwable failure) {
        if (failure instanceof FaultyFiles faulty) {
            return faulty;
        }
        for (Throwable cause : ObjectHelper.createExceptionIterable(failure)) {
            if (cause instanceof NoSuchEndpointException missing
                    && missing.getUri().matches("(?s)[\\w+-]+:.*")) {
                String scheme = missing.getUri().substring(0, missing.getUri().indexOf(':'));
                return new Failure(
                        "there is no component " + scheme + "; check the spelling, or add its jar for Camel "
                                + new DefaultCamelContext(false).getVersion()
                                + " and the jars that it depends on with --classpath",
                        failure);
            }
            if (cause instanceof NoClassDefFoundError
                    || cause instanceof ClassNotFoundException
                    || cause instanceof NoSuchLanguageException
                    || String.valueOf(cause.getMessage()).contains("classpath")) {
                String what = cause instanceof NoClassDefFoundError || cause instanceof ClassNotFoundException
                        ? "the class " + cause.getMessage() + " is missing"
                        : Failure.oneLine(cause);
                return new Failure(what + "; --classpath adds jars", failure);
            }
        }
        return failure instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(failure);
    }

    @Override
    public void close() throws IOException {
        Thread.currentThread().setContextClassLoader(before);
        loader.close();
    }
}
