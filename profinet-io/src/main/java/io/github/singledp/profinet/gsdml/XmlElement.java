// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.gsdml;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** An element whose attributes are read with errors that name it. Namespaces are ignored. */
record XmlElement(Element element) {
    private static final String MOST_DEPTH = "64";
    private static final Pattern NUMBER = Pattern.compile("0[xX]0*(\\p{XDigit}{1,8})|\\+?0*(\\d{1,10})");
    private static final int LONGEST_QUOTE = 40;

    /** With DTDs off, a file can neither reach other files nor expand itself. */
    static XmlElement parse(byte[] content) {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.setAttribute("jdk.xml.maxElementDepth", MOST_DEPTH);
            DocumentBuilder builder = factory.newDocumentBuilder();
            // Without a handler, the parser also prints its errors.
            builder.setErrorHandler(new DefaultHandler());
            return new XmlElement(
                    builder.parse(new ByteArrayInputStream(content)).getDocumentElement());
        } catch (SAXException | IOException e) {
            throw new GsdmlException(
                    "this is no GSDML file, which is XML without a DTD (%s%s); use the vendor's file unchanged"
                            .formatted(
                                    e instanceof SAXParseException at ? "line " + at.getLineNumber() + ": " : "",
                                    e.getMessage()));
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException(e);
        }
    }

    String name() {
        return element.getLocalName();
    }

    List<XmlElement> children() {
        List<XmlElement> children = new ArrayList<>();
        for (Node node = element.getFirstChild(); node != null; node = node.getNextSibling()) {
            if (node instanceof Element child) {
                children.add(new XmlElement(child));
            }
        }
        return children;
    }

    /** The descendants at a path of names, such as {@code IOData/Input/DataItem}. */
    List<XmlElement> all(String path) {
        List<XmlElement> found = List.of(this);
        for (String name : path.split("/", -1)) {
            found = found.stream()
                    .flatMap(parent -> parent.children().stream())
                    .filter(child -> child.name().equals(name))
                    .toList();
        }
        return found;
    }

    Optional<XmlElement> first(String path) {
        return all(path).stream().findFirst();
    }

    XmlElement required(String path) {
        return first(path).orElseThrow(() -> error("lacks " + path + ", so this is no complete GSDML file"));
    }

    boolean has(String attribute) {
        return element.hasAttribute(attribute);
    }

    /** Empty if the attribute is missing. */
    String text(String attribute) {
        return element.getAttribute(attribute);
    }

    /** A decimal or hexadecimal number from 0 to {@code most}. */
    long number(String attribute, long most) {
        Matcher digits = NUMBER.matcher(text(attribute).strip());
        long value = !digits.matches()
                ? -1
                : digits.group(1) != null ? Long.parseLong(digits.group(1), 16) : Long.parseLong(digits.group(2));
        if (value < 0 || value > most) {
            throw bad(attribute, "a number from 0 to " + most);
        }
        return value;
    }

    int unsigned16(String attribute) {
        return (int) number(attribute, 0xFFFF);
    }

    int unsigned16(String attribute, int otherwise) {
        return has(attribute) ? unsigned16(attribute) : otherwise;
    }

    long unsigned32(String attribute) {
        return number(attribute, 0xFFFF_FFFFL);
    }

    ValueList values(String attribute, String otherwise) {
        ValueList values = ValueList.parse(has(attribute) ? text(attribute) : otherwise);
        if (values == null) {
            throw bad(attribute, "a list such as '1 4..7'");
        }
        return values;
    }

    GsdmlException bad(String attribute, String wanted) {
        return error("needs %s as its %s, not '%s'".formatted(wanted, attribute, shortened(text(attribute))));
    }

    GsdmlException error(String problem) {
        return new GsdmlException(
                "<%s%s> %s".formatted(name(), has("ID") ? " ID=\"" + shortened(text("ID")) + "\"" : "", problem));
    }

    private static String shortened(String text) {
        return text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    }
}
