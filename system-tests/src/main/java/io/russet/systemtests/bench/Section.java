package io.russet.systemtests.bench;

import java.util.List;

/** One kind of measurement. It starts the servers that it needs, and stops them before it returns. */
interface Section {
    List<Table> measure();
}
