package io.github.singledp.gateway.internal.mqtt;

/**
 * What the JSON bridge takes from the properties {@code mqtt.*}.
 *
 * @param hasHistory whether old images go to a topic of their own, so that live ones need not wait for them
 * @param backlogRate how many of those are sent in a second
 */
public record Settings(Topics topics, boolean retains, boolean hasHistory, int backlogRate) {}
