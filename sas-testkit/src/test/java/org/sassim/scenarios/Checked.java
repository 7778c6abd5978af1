package org.sassim.scenarios;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.PropagationMode;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Fails a test, or a try of a property, if the checker finds fault with one of its {@link
 * CheckedDomains}.
 */
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(CheckedDomains.class)
@AddLifecycleHook(value = CheckedDomains.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
public @interface Checked {}
